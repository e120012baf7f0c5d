package org.taktbus.engine.share;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Value;

/**
 * A request for an object, or its reply.
 *
 * @param id pairs a reply with its request
 * @param text the object's name in a request, the reason in a failure
 */
public record ObjectMessage(Kind kind, long id, int node, String text, Value value) {
    /** The most octets that name and value may have together. */
    public static final int LIMIT = 256_000;

    /** The value of a message that has none. */
    public static final Value NO_VALUE = Value.ofOctets(DataType.DOMAIN, new byte[0]);

    /** The type id of every message in its ring. */
    public static final int TYPE_ID = 1;

    private static final int HEADER = 24;

    /** What a message says. The ordinals are part of the layout. */
    public enum Kind {
        READ,
        WRITE,
        TYPE_OF,
        DONE,
        WRONG_INPUT,
        FAILED
    }

    /** The reply to this request. */
    public ObjectMessage reply(Kind outcome, String reason, Value result) {
        return new ObjectMessage(outcome, id, node, reason, result);
    }

    /** The octets of this message. */
    public DirectBuffer encode() {
        byte[] words = text.getBytes(StandardCharsets.UTF_8);
        if (words.length + value.size() > LIMIT) {
            throw new ConfigurationException("an attached program moves at most " + LIMIT
                    + " octets in one request, not " + (words.length + value.size()));
        }
        return new UnsafeBuffer(ByteBuffer.allocate(HEADER + words.length + value.size())
                .putInt(kind.ordinal())
                .putLong(id)
                .putInt(node)
                .putInt(value.type().ordinal())
                .putInt(words.length)
                .put(words)
                .put(value.octets())
                .array());
    }

    /** Reads a message; empty if the octets are none. */
    public static Optional<ObjectMessage> decode(DirectBuffer buffer, int offset, int length) {
        if (length < HEADER || length > HEADER + LIMIT || offset < 0 || offset > buffer.capacity() - length) {
            return Optional.empty();
        }
        byte[] octets = new byte[length];
        buffer.getBytes(offset, octets);
        ByteBuffer fields = ByteBuffer.wrap(octets);
        try {
            Kind kind = Kind.values()[fields.getInt()];
            long id = fields.getLong();
            int node = fields.getInt();
            DataType type = DataType.values()[fields.getInt()];
            int words = fields.getInt();
            String text = new String(octets, HEADER, words, StandardCharsets.UTF_8);
            return Optional.of(new ObjectMessage(
                    kind, id, node, text, Value.ofOctets(type, Arrays.copyOfRange(octets, HEADER + words, length))));
        } catch (IndexOutOfBoundsException | ConfigurationException e) {
            return Optional.empty();
        }
    }
}
