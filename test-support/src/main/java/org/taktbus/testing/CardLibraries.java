package org.taktbus.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Compiles fieldbus card libraries against {@code native/takt-card.h}. */
public final class CardLibraries {
    private CardLibraries() {}

    /** The source of the reference card. */
    public static Path referenceSource() {
        return Needs.checkout().resolve("native").resolve("reference-card.c");
    }

    /** Compiles a source into a library in a folder. */
    public static Path compile(Path source, Path folder) {
        Needs.that("Linux".equals(System.getProperty("os.name")), "needs Linux");
        Path library = folder.resolve("lib" + source.getFileName() + ".so");
        List<String> command = new ArrayList<>(List.of(
                Needs.program("gcc").toString(), "-std=c11", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"));
        command.addAll(List.of(
                "-I", Needs.checkout().resolve("native").toString(), "-o", library.toString(), source.toString()));
        Child.output(command);
        return library;
    }
}
