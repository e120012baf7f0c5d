package org.taktbus.hse.sm;

import static org.taktbus.hse.apdu.Field.DEVICE_ID;
import static org.taktbus.hse.apdu.Field.DEVICE_INDEX;
import static org.taktbus.hse.apdu.Field.DUPLICATES;
import static org.taktbus.hse.apdu.Field.PD_TAG;
import static org.taktbus.hse.apdu.Field.SMK_STATE;

import org.taktbus.hse.apdu.Body;
import org.taktbus.hse.net.Endpoint;
import org.taktbus.hse.service.DeviceIdentity;

/** Annunciations and answers to Identify (Table 24), as others read them. */
public final class Identities {
    private Identities() {}

    /** Reads what a device said, from the address that it sent from: the form of the one that it names is unverified. */
    public static DeviceIdentity of(int address, Body body) {
        boolean operational = body.get(SMK_STATE) >>> 1 == Smk.OPERATIONAL;
        return new DeviceIdentity(
                Endpoint.format(address),
                body.text(DEVICE_ID),
                operational ? body.text(PD_TAG) : "",
                body.get(DEVICE_INDEX),
                (body.get(DUPLICATES) & Smk.DUPLICATE_TAG) != 0,
                (body.get(SMK_STATE) & 1) != 0);
    }
}
