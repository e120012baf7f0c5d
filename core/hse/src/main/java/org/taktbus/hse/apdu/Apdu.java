package org.taktbus.hse.apdu;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A whole APDU, for everything outside the cycle.
 *
 * @param options the header's octet, with the count of pad octets
 * @param address the FDA address
 */
public record Apdu(Service service, Kind kind, int options, int address, Body body, Trailer trailer) {
    /** A request outside a session, with an invoke id. */
    public static Apdu request(Service service, int address, Body body, int invokeId) {
        return new Apdu(service, Kind.REQUEST, Header.INVOKE_ID, address, body, Trailer.of(0, invokeId));
    }

    public int invokeId() {
        return trailer.invokeId();
    }

    public boolean isConfirmedRequest() {
        return kind == Kind.REQUEST && service.isConfirmed();
    }

    /** The response to this request, outside a session. */
    public Apdu response(Body answer) {
        return new Apdu(service, Kind.RESPONSE, Header.INVOKE_ID, address, answer, Trailer.of(0, invokeId()));
    }

    /** The error that answers this request, outside a session. */
    public Apdu error(Refusal refusal) {
        return new Apdu(
                service,
                Kind.ERROR,
                Header.INVOKE_ID,
                address,
                refusal.body(service.layout(Kind.ERROR)),
                Trailer.of(0, invokeId()));
    }

    public byte[] encode() {
        byte[] octets = new byte[Header.overhead(options) + body.size()];
        Header.put(new UnsafeBuffer(octets), 0, options, service, kind, address, body.size());
        return fill(octets, options, body, trailer);
    }

    private static byte[] fill(byte[] octets, int options, Body body, Trailer trailer) {
        ByteBuffer rest = ByteBuffer.wrap(octets).put(Header.SIZE, body.octets());
        trailer.write(rest.position(octets.length - Header.trailerSize(options)), options);
        return octets;
    }

    /**
     * Reads exactly one APDU.
     *
     * @throws Refusal with the cause, if it is not valid
     */
    public static Apdu decode(byte[] octets) {
        DirectBuffer buffer = new UnsafeBuffer(octets);
        if (octets.length == 0 || Header.wholeLength(buffer, 0, octets.length) != octets.length) {
            throw new Refusal(ErrorCode.PDU_SIZE, "its length field does not fit its " + octets.length + " octets");
        }
        ErrorCode fault = Header.fault(buffer, 0);
        if (fault != null) {
            throw new Refusal(fault, "its header is " + HexFormat.of().formatHex(octets, 0, Header.SIZE));
        }
        Service service = Objects.requireNonNull(Header.service(buffer, 0));
        Kind kind = Kind.values()[Header.type(buffer, 0)];
        int size = Header.bodySize(buffer, 0);
        Body body = Body.read(service.layout(kind), octets, Header.SIZE, Header.SIZE + size);
        if (body.size() != size) {
            throw new Refusal(ErrorCode.PDU_SIZE, "its body needs " + body.size() + " octets and has " + size);
        }
        int options = Header.options(buffer, 0);
        return new Apdu(
                service,
                kind,
                options,
                Header.address(buffer, 0),
                body,
                Trailer.read(ByteBuffer.wrap(octets).position(Header.trailer(buffer, 0)), options));
    }

    /** The APDUs of a datagram. Octets that are no whole APDU come last, as one piece that does not decode. */
    public static List<byte[]> split(byte[] datagram) {
        DirectBuffer buffer = new UnsafeBuffer(datagram);
        List<byte[]> pieces = new ArrayList<>();
        for (int at = 0; at < datagram.length; ) {
            int length = Header.wholeLength(buffer, at, datagram.length - at);
            int end = length == 0 ? datagram.length : at + length;
            pieces.add(Arrays.copyOfRange(datagram, at, end));
            at = end;
        }
        return pieces;
    }

    /** The valid APDUs of a datagram. */
    public static List<Apdu> valid(byte[] datagram, Consumer<Refusal> onInvalid) {
        List<Apdu> all = new ArrayList<>();
        for (byte[] piece : split(datagram)) {
            try {
                all.add(decode(piece));
            } catch (Refusal e) {
                onInvalid.accept(e);
            }
        }
        return all;
    }

    /** The error that answers octets which did not decode, if they are at least a confirmed request with an invoke id. */
    public static Optional<byte[]> errorFor(byte[] request, Refusal refusal, int options, int number) {
        DirectBuffer in = new UnsafeBuffer(request);
        if (Header.wholeLength(in, 0, request.length) == 0
                || Header.bodySize(in, 0) < 0
                || Header.type(in, 0) != 0
                || Header.serviceOctet(in, 0) < Header.CONFIRMED
                || (Header.options(in, 0) & Header.INVOKE_ID) == 0) {
            return Optional.empty();
        }
        Service service = Header.service(in, 0);
        Body body = refusal.body(service == null ? Layouts.COMMON_ERROR : service.layout(Kind.ERROR));
        int invokeId = Trailer.read(ByteBuffer.wrap(request).position(Header.trailer(in, 0)), Header.options(in, 0))
                .invokeId();
        byte[] octets = new byte[Header.overhead(options) + body.size()];
        Header.put(
                new UnsafeBuffer(octets),
                0,
                options,
                Header.ase(in, 0) << 2 | Kind.ERROR.ordinal(),
                Header.serviceOctet(in, 0),
                Header.address(in, 0),
                body.size());
        return Optional.of(fill(octets, options, body, Trailer.of(number, invokeId)));
    }
}
