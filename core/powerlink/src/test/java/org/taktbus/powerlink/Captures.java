package org.taktbus.powerlink;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.capture.CaptureReader;
import org.taktbus.powerlink.frame.Asnd;
import org.taktbus.powerlink.frame.Frame;
import org.taktbus.powerlink.sdo.SdoPdu;
import org.taktbus.testing.Needs;

/** The third-party captures. */
public final class Captures {
    /** A frame of a capture. */
    public record Recorded(long number, long epochNanos, UnsafeBuffer frame) {
        public int length() {
            return frame.capacity();
        }

        public boolean is(int type) {
            return Frame.isWhole(frame, 0, length()) && Frame.type(frame, 0) == type;
        }

        public boolean isSdo() {
            return is(Frame.ASND) && Asnd.service(frame, 0) == Asnd.SDO;
        }

        public int source() {
            return Frame.source(frame, 0);
        }

        public int destination() {
            return Frame.destination(frame, 0);
        }
    }

    private Captures() {}

    public static Path path(String name) {
        return Needs.data("powerlink/" + name);
    }

    /** The frames with numbers in a range, both ends included. */
    public static List<Recorded> read(String name, long first, long last) {
        List<Recorded> frames = new ArrayList<>();
        try (CaptureReader reader = CaptureReader.open(path(name))) {
            while (reader.next() && reader.number() <= last) {
                if (reader.number() >= first) {
                    byte[] octets = new byte[reader.length()];
                    reader.buffer().getBytes(reader.offset(), octets);
                    frames.add(new Recorded(reader.number(), reader.epochNanos(), new UnsafeBuffer(octets)));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return frames;
    }

    /** An SDO frame from its sequence header on, without padding. */
    public static String sdo(DirectBuffer frame, int sequence, int end) {
        int header = sequence + SdoPdu.SEQUENCE_HEADER;
        int length = SdoPdu.hasCommand(frame, header, end - header)
                ? SdoPdu.COMMAND_HEADER + SdoPdu.segmentSize(frame, header)
                : 0;
        byte[] octets = new byte[SdoPdu.SEQUENCE_HEADER + length];
        frame.getBytes(sequence, octets);
        return HexFormat.of().formatHex(octets);
    }
}
