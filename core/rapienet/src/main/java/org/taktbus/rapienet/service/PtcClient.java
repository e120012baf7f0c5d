package org.taktbus.rapienet.service;

import java.util.List;
import org.taktbus.engine.Pending;
import org.taktbus.engine.Value;

/**
 * The client of a PTC-AR. Requests go out at once and in order; when 32 are open, more are refused. None is repeated.
 * A negative confirmation or a time-out fails the result with a {@link RapienetException}. Any thread but the cycle's.
 */
public interface PtcClient {
    /** Identify. */
    Pending<Identification> identify();

    /** Status. */
    Pending<DeviceStatus> status();

    /** Read: the values of all entries as of one moment, or none. */
    Pending<List<Value>> read(List<ObjectRange> objects);

    /** Write: all entries at one moment, or none. */
    Pending<Void> write(List<ObjectData> objects);

    /** AR-confirmed send of a service type from 128 to 255 and up to 1,400 octets; gives the response's body. */
    Pending<byte[]> send(int service, byte[] body);
}
