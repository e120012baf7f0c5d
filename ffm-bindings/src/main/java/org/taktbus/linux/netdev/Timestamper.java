package org.taktbus.linux.netdev;

import static org.taktbus.linux.abi.Ethtool.ETHTOOL_GET_TS_INFO;
import static org.taktbus.linux.abi.Ethtool.SIOCGHWTSTAMP;
import static org.taktbus.linux.abi.Ethtool.SIOCSHWTSTAMP;
import static org.taktbus.linux.abi.Posix.O_RDONLY;
import static org.taktbus.linux.abi.Timestamping.HWTSTAMP_FILTER_ALL;
import static org.taktbus.linux.abi.Timestamping.HWTSTAMP_TX_ON;
import static org.taktbus.linux.abi.Timestamping.SOF_TIMESTAMPING_RAW_HARDWARE;
import static org.taktbus.linux.abi.Timestamping.SOF_TIMESTAMPING_RX_HARDWARE;
import static org.taktbus.linux.abi.Timestamping.SOF_TIMESTAMPING_TX_HARDWARE;
import static org.taktbus.linux.abi.Timestamping.SOF_TIMESTAMPING_TX_SOFTWARE;

import java.nio.file.Path;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.NetworkException;
import org.taktbus.engine.wire.Memory;
import org.taktbus.linux.abi.Ethtool.EthtoolTsInfo;
import org.taktbus.linux.abi.Timestamping.HwtstampConfig;
import org.taktbus.linux.clock.ForeignClock;
import org.taktbus.linux.sys.Descriptor;
import org.taktbus.linux.sys.Failure;
import org.taktbus.linux.sys.Resources;
import org.taktbus.linux.sys.Scratch;

/**
 * What a driver says that it can timestamp. See the kernel's networking/timestamping.
 *
 * @param software whether it reads the system's clock as it hands a frame to the NIC
 * @param hardware whether the NIC can stamp any frame, sent or received
 * @param clock the number of the NIC's clock, or -1
 */
public record Timestamper(Interface device, boolean software, boolean hardware, int clock) {
    /** The flags that ask a socket for the NIC's timestamps. */
    private static final int HARDWARE =
            SOF_TIMESTAMPING_TX_HARDWARE | SOF_TIMESTAMPING_RX_HARDWARE | SOF_TIMESTAMPING_RAW_HARDWARE;

    /** Asks the driver. */
    public static Timestamper of(Interface device) {
        try (Scratch scratch = new Scratch()) {
            UnsafeBuffer info = scratch.struct(EthtoolTsInfo.SIZEOF);
            info.putInt(EthtoolTsInfo.PHC_INDEX, -1);
            Driver.ethtool(device, ETHTOOL_GET_TS_INFO, info);
            int flags = info.getInt(EthtoolTsInfo.SO_TIMESTAMPING);
            int clock = info.getInt(EthtoolTsInfo.PHC_INDEX);
            boolean hardware = (flags & HARDWARE) == HARDWARE
                    && clock >= 0
                    && (info.getInt(EthtoolTsInfo.TX_TYPES) & 1 << HWTSTAMP_TX_ON) != 0
                    && (info.getInt(EthtoolTsInfo.RX_FILTERS) & 1 << HWTSTAMP_FILTER_ALL) != 0;
            return new Timestamper(device, (flags & SOF_TIMESTAMPING_TX_SOFTWARE) != 0, hardware, clock);
        }
    }

    /** Fails with the reason unless the NIC can stamp any frame. */
    public void requireHardware() {
        if (!hardware) {
            throw new NetworkException("the driver of " + device
                    + " cannot timestamp every frame in hardware (see ethtool -T " + device + ")");
        }
    }

    /** Switches the NIC's timestamps on until the resources are closed, and gives the clock that they come from. */
    public ForeignClock enable(Resources resources) {
        requireHardware();
        ForeignClock nicClock = openClock(resources);
        Descriptor socket = resources.add(Driver.socket());
        UnsafeBuffer before = Memory.allocate(HwtstampConfig.SIZEOF);
        boolean known = Driver.request(socket, device, SIOCGHWTSTAMP, before) == 0;
        UnsafeBuffer wanted = Memory.allocate(HwtstampConfig.SIZEOF);
        wanted.putInt(HwtstampConfig.TX_TYPE, HWTSTAMP_TX_ON);
        wanted.putInt(HwtstampConfig.RX_FILTER, HWTSTAMP_FILTER_ALL);
        long result = Driver.request(socket, device, SIOCSHWTSTAMP, wanted);
        if (result < 0) {
            throw Failure.of(
                    result,
                    "switch on the timestamps of " + device,
                    Failure.isDenied(result) ? "Run with CAP_NET_ADMIN" : "");
        }
        if (known) {
            resources.add(() -> Driver.request(socket, device, SIOCSHWTSTAMP, before));
        }
        // The driver writes back what it really set.
        if (wanted.getInt(HwtstampConfig.TX_TYPE) != HWTSTAMP_TX_ON
                || wanted.getInt(HwtstampConfig.RX_FILTER) != HWTSTAMP_FILTER_ALL) {
            throw new NetworkException("the driver of " + device + " agreed to timestamp only some frames");
        }
        return nicClock;
    }

    /** The NIC's clock, which is only read. */
    public ForeignClock openClock(Resources resources) {
        if (clock < 0) {
            throw new NetworkException(device + " has no clock of its own (see ethtool -T " + device + ")");
        }
        Path file = Path.of("/dev/ptp" + clock);
        long result = Descriptor.open(file, O_RDONLY);
        if (result < 0) {
            throw Failure.of(
                    result, "open " + file + ", the clock of " + device, "Give this user the right to read it");
        }
        return ForeignClock.ofDevice(resources.add(new Descriptor(result)));
    }
}
