package org.taktbus.powerlink.files;

import java.io.ByteArrayOutputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;
import org.taktbus.engine.text.Printable;
import org.taktbus.powerlink.plan.ImageName;

/** Writes an {@code xap.xml} in the form that openCONFIGURATOR 2 gives it. */
final class XapWriter {
    private static final String NAMESPACE = "http://ethernet-powerlink.org/POWERLINK/PI";

    private XapWriter() {}

    static byte[] write(List<ImageName> names) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        try {
            XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(octets, "UTF-8");
            out.writeStartDocument("UTF-8", "1.0");
            out.writeCharacters("\n");
            out.writeStartElement(XapReader.ROOT);
            out.writeDefaultNamespace(NAMESPACE);
            // The file speaks from the stack's side.
            writeImage(out, "output", sorted(names, Direction.INPUT));
            writeImage(out, "input", sorted(names, Direction.OUTPUT));
            out.writeCharacters("\n");
            out.writeEndElement();
            out.writeCharacters("\n");
            out.close();
        } catch (XMLStreamException e) {
            throw new AssertionError("writing to memory does not fail", e);
        }
        return octets.toByteArray();
    }

    private static List<ImageName> sorted(List<ImageName> names, Direction direction) {
        return names.stream()
                .filter(name -> name.direction() == direction)
                .sorted(Comparator.comparingLong(ImageName::bitOffset).thenComparing(ImageName::name))
                .toList();
    }

    private static void writeImage(XMLStreamWriter out, String type, List<ImageName> names) throws XMLStreamException {
        long bits = names.stream()
                .mapToLong(name -> name.bitOffset() + name.bits())
                .max()
                .orElse(0);
        out.writeCharacters("\n\t");
        out.writeStartElement("ProcessImage");
        out.writeAttribute("type", type);
        out.writeAttribute("size", Long.toString(Math.ceilDiv(bits, Byte.SIZE)));
        for (ImageName name : names) {
            boolean packed = name.bits() % Byte.SIZE != 0 || name.bitOffset() % Byte.SIZE != 0;
            String word = name.type().map(DataType::name).orElse("UNKNOWN");
            out.writeCharacters("\n\t\t");
            out.writeEmptyElement("Channel");
            out.writeAttribute("Name", Printable.line(name.name()));
            out.writeAttribute(
                    "dataType",
                    packed ? "BITSTRING" : word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT));
            out.writeAttribute("dataSize", Integer.toString(name.bits()));
            out.writeAttribute("PIOffset", "0x%04X".formatted(name.bitOffset() / Byte.SIZE));
            if (packed) {
                out.writeAttribute("BitOffset", "0x%02X".formatted(name.bitOffset() % Byte.SIZE));
            }
        }
        out.writeCharacters("\n\t");
        out.writeEndElement();
    }
}
