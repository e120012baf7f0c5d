package org.taktbus.hse.session;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.hse.apdu.Header;

/** Finds the APDUs of a TCP stream, however it was cut. It never holds more than one APDU and one piece. */
public final class Framer {
    private byte[] held = new byte[0];

    /** The APDUs that a piece completes. A length that cannot be ends them with a piece that does not decode. */
    public List<byte[]> add(byte[] piece) {
        byte[] all = ByteBuffer.allocate(held.length + piece.length)
                .put(held)
                .put(piece)
                .array();
        DirectBuffer buffer = new UnsafeBuffer(all);
        List<byte[]> apdus = new ArrayList<>();
        int at = 0;
        while (all.length - at >= Header.SIZE) {
            int length = Header.length(buffer, at);
            if (length < Header.SIZE || length > Header.MAX_APDU) {
                apdus.add(Arrays.copyOfRange(all, at, at + Header.SIZE));
                at = all.length;
            } else if (length <= all.length - at) {
                apdus.add(Arrays.copyOfRange(all, at, at + length));
                at += length;
            } else {
                break;
            }
        }
        held = Arrays.copyOfRange(all, at, all.length);
        return apdus;
    }
}
