package org.taktbus.powerlink.report;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.text.Printable;
import org.taktbus.engine.wire.Ethernet;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.ErrorCode;
import org.taktbus.powerlink.frame.ErrorEntry;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.frame.IdentResponse;
import org.taktbus.powerlink.frame.IdentResponse.Field;
import org.taktbus.powerlink.frame.StatusResponse;
import org.taktbus.powerlink.service.DeviceState;
import org.taktbus.powerlink.service.NodeError;
import org.taktbus.powerlink.service.NodeIdentity;
import org.taktbus.powerlink.service.NodeReport;
import org.taktbus.powerlink.service.VendorMessage;

/** Makes the exported values from whole frames. Each keeps a copy of its octets. */
public final class Reports {
    private Reports() {}

    /** Of an IdentResponse. */
    public static NodeIdentity identity(DirectBuffer buffer, int frame) {
        return new Identity(copy(buffer, frame, IdentResponse.LENGTH));
    }

    /** Of a StatusResponse. */
    public static NodeReport status(DirectBuffer buffer, int frame, int length) {
        return new Status(copy(buffer, frame, length));
    }

    /** Of an ASnd with a vendor's service. */
    public static VendorMessage vendor(DirectBuffer buffer, int frame, int length) {
        return new Vendor(copy(buffer, frame, length));
    }

    /** Of an error entry. */
    public static NodeError error(int node, int reporter, DirectBuffer buffer, int entry) {
        return new Logged(
                node,
                reporter,
                ErrorEntry.type(buffer, entry),
                ErrorEntry.code(buffer, entry),
                Instant.EPOCH.plusNanos(ErrorEntry.epochNanos(buffer, entry)),
                ErrorEntry.information(buffer, entry));
    }

    /** An error entry in words. */
    public static String describe(int type, int code, long information) {
        String error = switch (ErrorEntry.profile(type)) {
            case ErrorEntry.PROFILE_POWERLINK -> "error " + ErrorCode.describe(code);
            case ErrorEntry.PROFILE_VENDOR -> "vendor error 0x%04X".formatted(code);
            default -> "error 0x%04X of profile %d".formatted(code, ErrorEntry.profile(type));
        };
        return (ErrorEntry.mode(type) == ErrorEntry.CLEARED ? "the end of " : "")
                + error
                + (information == 0 ? "" : ", information 0x%X".formatted(information));
    }

    private static DirectBuffer copy(DirectBuffer buffer, int offset, int length) {
        return new UnsafeBuffer(octets(buffer, offset, length));
    }

    private static byte[] octets(DirectBuffer buffer, int offset, int length) {
        byte[] octets = new byte[length];
        buffer.getBytes(offset, octets);
        return octets;
    }

    private record Logged(int node, int reporter, int type, int code, Instant time, long information)
            implements NodeError {
        @Override
        public Mode mode() {
            return switch (ErrorEntry.mode(type)) {
                case ErrorEntry.ACTIVE -> Mode.ACTIVE;
                case ErrorEntry.CLEARED -> Mode.CLEARED;
                default -> Mode.OCCURRED;
            };
        }

        @Override
        public int profile() {
            return ErrorEntry.profile(type);
        }

        @Override
        public String toString() {
            return time + " node " + node + ": " + describe(type, code, reporter == node ? information : 0);
        }
    }

    private record Vendor(DirectBuffer frame) implements VendorMessage {
        @Override
        public int source() {
            return Frame.source(frame, 0);
        }

        @Override
        public int destination() {
            return Frame.destination(frame, 0);
        }

        @Override
        public int service() {
            return Asnd.service(frame, 0);
        }

        @Override
        public byte[] payload() {
            return octets(frame, Asnd.BODY, frame.capacity() - Asnd.BODY);
        }

        @Override
        public String toString() {
            return "service 0x%02X from node %d to %d: %s"
                    .formatted(
                            service(), source(), destination(), HexFormat.of().formatHex(payload()));
        }
    }

    private record Status(DirectBuffer frame) implements NodeReport {
        @Override
        public int node() {
            return Frame.source(frame, 0);
        }

        @Override
        public DeviceState state() {
            return DeviceState.of(Asnd.state(frame, 0));
        }

        @Override
        public int errorRegister() {
            return StatusResponse.errorRegister(frame, 0);
        }

        @Override
        public byte[] specificErrors() {
            return octets(frame, StatusResponse.SPECIFIC, StatusResponse.SPECIFIC_SIZE);
        }

        @Override
        public List<NodeError> errors() {
            return IntStream.range(0, StatusResponse.entries(frame, 0, frame.capacity()))
                    .mapToObj(number -> error(node(), node(), frame, StatusResponse.entry(0, number)))
                    .toList();
        }

        @Override
        public String toString() {
            return "node %d is %s, error register 0x%02X, errors %s"
                    .formatted(node(), state(), errorRegister(), errors());
        }
    }

    private record Identity(DirectBuffer frame) implements NodeIdentity {
        private long get(Field field) {
            return IdentResponse.get(frame, 0, field);
        }

        @Override
        public int node() {
            return Frame.source(frame, 0);
        }

        @Override
        public String macAddress() {
            return Ethernet.format(Ethernet.source(frame, 0));
        }

        @Override
        public DeviceState state() {
            return DeviceState.of(Asnd.state(frame, 0));
        }

        @Override
        public long deviceType() {
            return get(Field.DEVICE_TYPE);
        }

        @Override
        public long vendorId() {
            return get(Field.VENDOR_ID);
        }

        @Override
        public long productCode() {
            return get(Field.PRODUCT_CODE);
        }

        @Override
        public long revisionNumber() {
            return get(Field.REVISION);
        }

        @Override
        public long serialNumber() {
            return get(Field.SERIAL_NUMBER);
        }

        @Override
        public long featureFlags() {
            return get(Field.FEATURES);
        }

        @Override
        public int mtu() {
            return (int) get(Field.MTU);
        }

        @Override
        public int pollInSize() {
            return (int) get(Field.POLL_IN_SIZE);
        }

        @Override
        public int pollOutSize() {
            return (int) get(Field.POLL_OUT_SIZE);
        }

        @Override
        public long configurationDate() {
            return get(Field.CONFIGURATION_DATE);
        }

        @Override
        public long configurationTime() {
            return get(Field.CONFIGURATION_TIME);
        }

        @Override
        public long softwareDate() {
            return get(Field.SOFTWARE_DATE);
        }

        @Override
        public long softwareTime() {
            return get(Field.SOFTWARE_TIME);
        }

        @Override
        public Duration responseTime() {
            return Duration.ofNanos(get(Field.RESPONSE_NANOS));
        }

        @Override
        public String ipAddress() {
            long address = get(Field.IP_ADDRESS);
            return (address >> 24) + "." + (address >> 16 & 0xFF) + "." + (address >> 8 & 0xFF) + "."
                    + (address & 0xFF);
        }

        @Override
        public String hostName() {
            String name = new String(
                    octets(frame, IdentResponse.HOST_NAME, IdentResponse.HOST_NAME_SIZE), StandardCharsets.ISO_8859_1);
            int end = name.indexOf(0);
            return Printable.line(end < 0 ? name : name.substring(0, end));
        }

        @Override
        public String toString() {
            return "node %d at %s: device type 0x%08X, vendor 0x%08X, product 0x%08X, revision 0x%08X, serial number 0x%08X"
                    .formatted(
                            node(),
                            macAddress(),
                            deviceType(),
                            vendorId(),
                            productCode(),
                            revisionNumber(),
                            serialNumber());
        }
    }
}
