package org.taktbus.powerlink.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.taktbus.engine.DataType;
import org.taktbus.engine.Direction;
import org.taktbus.engine.config.InputFiles;
import org.taktbus.engine.config.Problems;
import org.taktbus.powerlink.plan.ImageName;
import org.taktbus.powerlink.xml.Element;
import org.taktbus.powerlink.xml.XmlReader;

/** Reads openCONFIGURATOR's {@code xap.xml}: the names in the managing node's process image. */
final class XapReader {
    static final String ROOT = "ApplicationProcess";

    private XapReader() {}

    /** The names in a folder's {@code xap.xml}; none if it has no such file. */
    static List<ImageName> in(Path folder, Problems problems) {
        return InputFiles.find(folder.resolve("xap.xml"))
                .map(file -> read(XmlReader.read(file, problems), problems))
                .orElse(List.of());
    }

    static List<ImageName> read(Element root, Problems problems) {
        if (!root.is(ROOT)) {
            problems.add(root.where(), "not a process image: it starts with <" + root.name() + ">, not <" + ROOT + ">");
        }
        List<ImageName> names = new ArrayList<>();
        for (Element image : root.all("ProcessImage")) {
            String type = image.attribute("type").orElse("");
            if (!type.equalsIgnoreCase("input") && !type.equalsIgnoreCase("output")) {
                problems.add(image.where(), "type must be input or output, not '" + type + "'");
            }
            // The file speaks from the stack's side: its "output" image is what the application reads.
            Direction direction = type.equalsIgnoreCase("output") ? Direction.INPUT : Direction.OUTPUT;
            image.all("Channel")
                    .forEach(channel -> name(channel, direction, problems).ifPresent(names::add));
        }
        return names;
    }

    private static Optional<ImageName> name(Element channel, Direction direction, Problems problems) {
        channel.require(problems, "Name", "dataSize", "PIOffset");
        long offset = channel.number("PIOffset", DataType.UNSIGNED32, problems).orElse(0L) * Byte.SIZE
                + channel.number("BitOffset", DataType.UNSIGNED16, problems).orElse(0L);
        long bits = channel.number("dataSize", DataType.UNSIGNED16, problems).orElse(0L);
        String written = channel.attribute("dataType").orElse("");
        Optional<DataType> type = Stream.of(DataType.values())
                .filter(known -> known.name().equalsIgnoreCase(written))
                .findFirst();
        return channel.attribute("Name")
                .filter(_ -> bits > 0)
                .map(name -> new ImageName(channel.where(), name, direction, type, offset, (int) bits));
    }
}
