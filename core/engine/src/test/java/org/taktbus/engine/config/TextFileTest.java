package org.taktbus.engine.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String TEXT = "# Zählwerk\ncycle = \"250µs\"\n";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void shouldReadUnicodeWithAndWithoutAMarkAndWithAnyLineEnd(String encoding) {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                TextFile file =
                        TextFile.decode("f", (mark + TEXT.replace("\n", end)).getBytes(Charset.forName(encoding)));

                assertThat(file.text()).isEqualTo(TEXT);
                assertThat(file.warnings()).isEmpty();
            }
        }
    }

    @Test
    void shouldSayWhenItAssumesACodePage() {
        TextFile file = TextFile.decode("f", ("\n" + TEXT + "€").getBytes(Charset.forName("windows-1252")));

        assertThat(file.text()).isEqualTo("\n" + TEXT + "€");
        assertThat(file.warnings()).singleElement().asString().startsWith("f:2: not UTF-8");
    }

    @ParameterizedTest
    @CsvSource({"windows-1251, windows-1251", "Shift_JIS, Shift_JIS", "UTF-16, UTF-8", "ISO-8859-1, UTF-8"})
    void shouldBelieveAnXmlDeclarationUnlessTheOctetsAreUtf8(String declared, String actual) {
        String xml = "<?xml version='1.0' encoding='" + declared + "'?><a>Привод</a>";

        assertThat(TextFile.decode("f", xml.getBytes(Charset.forName(actual))).text())
                .isEqualTo(xml);
    }

    @Test
    void shouldRefuseWhatIsNotText() {
        assertThatThrownBy(() -> TextFile.decode("f", new byte[] {'P', 'K', 3, 4, 0, 0, 8, 1}))
                .hasMessage("f: not a text file");
    }

    @Test
    void shouldRefuseAFileOrStreamPastTheLimit(@TempDir Path folder) throws IOException {
        Path file = Files.write(folder.resolve("big"), new byte[(1 << 20) + 1]);

        assertThatThrownBy(() -> TextFile.read(file, 1 << 20)).hasMessageContaining("limit of 1 MiB");
        try (InputStream in = Files.newInputStream(file)) {
            assertThatThrownBy(() -> InputFiles.read(in, "s", 1 << 20)).hasMessageContaining("limit of 1 MiB");
        }
    }

    @Test
    void shouldReadAcrossItsBuffersAndDropWhatCopyingAppends() {
        String text = "€\n\n".repeat(10_000);

        assertThat(TextFile.decode("f", (text.replace("\n", "\r\r\n") + "\032\0\0").getBytes(Charset.forName("UTF-8"))))
                .isEqualTo(new TextFile("f", text, List.of()));
    }
}
