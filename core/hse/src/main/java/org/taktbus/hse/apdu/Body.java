package org.taktbus.hse.apdu;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.config.Table;
import org.taktbus.engine.text.Printable;

/** The values of one layout, held as they are on the wire. Setters return the body itself. */
public final class Body {
    private final Layout layout;
    private byte[] octets;

    /** A body of zeros. */
    public Body(Layout layout) {
        this(layout, new byte[layout.fixedSize()]);
    }

    private Body(Layout layout, byte[] octets) {
        this.layout = layout;
        this.octets = octets;
    }

    /** Reads as many octets from the start of a range as the layout and its count call for. */
    static Body read(Layout layout, byte[] source, int from, int to) {
        long size = layout.fixedSize();
        Field count = layout.count();
        Field tail = layout.tail();
        if (size <= to - from && tail != null) {
            size = count == null
                    ? to - from
                    : size + unsigned(source, from + layout.offset(count), count.size()) * tail.size();
        }
        if (size > to - from) {
            throw new Refusal(ErrorCode.PDU_SIZE, "its body needs " + size + " octets and has " + (to - from));
        }
        return new Body(layout, Arrays.copyOfRange(source, from, from + (int) size));
    }

    private static long unsigned(byte[] source, int offset, int size) {
        long value = 0;
        for (int i = 0; i < size; i++) {
            value = value << Byte.SIZE | (source[offset + i] & 0xFF);
        }
        return value;
    }

    public Layout layout() {
        return layout;
    }

    public int size() {
        return octets.length;
    }

    public byte[] octets() {
        return octets.clone();
    }

    public Body copy() {
        return new Body(layout, octets.clone());
    }

    /** A number in its full range. */
    public long number(Field field) {
        long value = unsigned(octets, layout.offset(field), field.size());
        return field.form() == Field.Form.SIGNED ? (short) value : value;
    }

    /** A number; one of 32 bits comes as its bit pattern. */
    public int get(Field field) {
        return (int) number(field);
    }

    public boolean flag(Field field) {
        return number(field) != 0;
    }

    /** Text without the spaces or zeros that fill its field. */
    public String text(Field field) {
        byte[] text = octets(field);
        int end = text.length;
        while (end > 0 && (text[end - 1] == ' ' || text[end - 1] == 0)) {
            end--;
        }
        return new String(text, 0, end, StandardCharsets.ISO_8859_1);
    }

    public byte[] octets(Field field) {
        int at = layout.offset(field);
        return Arrays.copyOfRange(octets, at, field.isOpenEnded() ? octets.length : at + field.size());
    }

    /** A list as numbers of 16 bits if its entries are that small, otherwise of 32. */
    public List<Integer> list(Field field) {
        int size = Math.min(field.size(), Integer.BYTES);
        List<Integer> list = new ArrayList<>();
        for (int at = layout.offset(field); at < octets.length; at += size) {
            list.add((int) unsigned(octets, at, size));
        }
        return List.copyOf(list);
    }

    /** Sets a number. One that does not fit is a mistake of the caller's. */
    public Body with(Field field, long value) {
        int bits = field.size() * Byte.SIZE;
        boolean mayBeNegative = field.form() == Field.Form.SIGNED || bits == Integer.SIZE;
        if (value >> bits != 0 && !(mayBeNegative && value >> (bits - 1) == -1)) {
            throw new ConfigurationException(Table.word(field) + " has " + bits + " bits, and cannot be " + value);
        }
        put(octets, layout.offset(field), field.size(), value);
        return this;
    }

    public Body with(Field field, boolean flag) {
        return with(field, flag ? 1 : 0);
    }

    /** Sets text, filled up with spaces (4.3.5.3). */
    public Body with(Field field, String text) {
        int size = field.isOpenEnded() ? text.length() : field.size();
        checkText(Table.word(field), text, size);
        return with(field, (text + " ".repeat(size - text.length())).getBytes(StandardCharsets.ISO_8859_1));
    }

    public Body with(Field field, List<Integer> list) {
        int size = Math.min(field.size(), Integer.BYTES);
        byte[] packed = new byte[size * list.size()];
        for (int i = 0; i < list.size(); i++) {
            put(packed, i * size, size, list.get(i));
        }
        return with(field, packed);
    }

    public Body with(Field field, byte[] value) {
        int at = layout.offset(field);
        if (field.isOpenEnded() ? value.length % field.size() != 0 : value.length != field.size()) {
            throw new IllegalArgumentException(field + " cannot have " + value.length + " octets");
        }
        if (field.isOpenEnded()) {
            octets = Arrays.copyOf(octets, at + value.length);
        }
        System.arraycopy(value, 0, octets, at, value.length);
        Field count = layout.count();
        return count != null && field.isOpenEnded() ? with(count, value.length / field.size()) : this;
    }

    /** Throws unless text is a VisibleString of at most so many characters. */
    public static String checkText(String what, String text, int most) {
        if (text.length() > most || !isVisible(text)) {
            throw new ConfigurationException(
                    what + " takes up to " + most + " visible ASCII characters, not '" + Printable.line(text) + "'");
        }
        return text;
    }

    public static boolean isVisible(String text) {
        return text.chars().allMatch(c -> c >= ' ' && c <= '~');
    }

    private static void put(byte[] target, int offset, int size, long value) {
        for (int i = 0; i < size; i++) {
            target[offset + i] = (byte) (value >>> (Byte.SIZE * (size - 1 - i)));
        }
    }
}
