package org.taktbus.linux.host;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.taktbus.linux.sys.KernelFiles;

/** Sets of CPUs as the kernel writes them, such as {@code 0-2,5}. */
final class CpuList {
    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");

    private CpuList() {}

    /** The CPUs that a file lists; none if it is absent, empty or says "(null)". */
    static BitSet read(Path file) {
        BitSet cpus = new BitSet();
        RANGE.matcher(KernelFiles.read(file).orElse("")).results().forEach(range -> {
            int first = Integer.parseInt(range.group(1));
            cpus.set(first, (range.group(2) == null ? first : Integer.parseInt(range.group(2))) + 1);
        });
        return cpus;
    }

    static String format(BitSet cpus) {
        StringJoiner text = new StringJoiner(",");
        for (int first = cpus.nextSetBit(0); first >= 0; first = cpus.nextSetBit(cpus.nextClearBit(first))) {
            int last = cpus.nextClearBit(first) - 1;
            text.add(first == last ? String.valueOf(first) : first + "-" + last);
        }
        return text.toString();
    }
}
