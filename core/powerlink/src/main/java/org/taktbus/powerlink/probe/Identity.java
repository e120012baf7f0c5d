package org.taktbus.powerlink.probe;

import java.util.LinkedHashMap;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.IdentResponse;
import org.taktbus.powerlink.frame.IdentResponse.Field;

/** What a node says of itself in an IdentResponse. */
public record Identity(
        int node,
        long macAddress,
        int state,
        long deviceType,
        long vendorId,
        long productCode,
        long revision,
        long serialNumber,
        String hostName) {

    /** Reads a whole IdentResponse. */
    public static Identity of(DirectBuffer buffer, int frame) {
        byte[] name = new byte[IdentResponse.HOST_NAME_SIZE];
        buffer.getBytes(frame + IdentResponse.HOST_NAME, name);
        return new Identity(
                Frame.source(buffer, frame),
                Ethernet.source(buffer, frame),
                Asnd.state(buffer, frame),
                IdentResponse.get(buffer, frame, Field.DEVICE_TYPE),
                IdentResponse.get(buffer, frame, Field.VENDOR_ID),
                IdentResponse.get(buffer, frame, Field.PRODUCT_CODE),
                IdentResponse.get(buffer, frame, Field.REVISION),
                IdentResponse.get(buffer, frame, Field.SERIAL_NUMBER),
                Value.ofOctets(DataType.VISIBLE_STRING, name).toString());
    }

    /** The identity under the names that reports use. */
    public Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("deviceType", "0x%08X".formatted(deviceType));
        facts.put("vendorId", "0x%08X".formatted(vendorId));
        facts.put("productCode", "0x%08X".formatted(productCode));
        facts.put("revision", "0x%08X".formatted(revision));
        facts.put("serialNumber", "0x%08X".formatted(serialNumber));
        facts.put("hostName", hostName);
        facts.put("macAddress", Ethernet.format(macAddress));
        return facts;
    }
}
