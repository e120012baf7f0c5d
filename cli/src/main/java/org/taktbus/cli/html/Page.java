package org.taktbus.cli.html;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.taktbus.engine.ConfigurationException;
import org.taktbus.engine.text.FileErrors;
import org.taktbus.engine.text.Printable;

/** A report being written from top to bottom. */
public final class Page {
    private static final String STYLE = """
            body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
            h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
            h2 { font-size: 1.15rem; margin-top: 2rem; }
            table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
            th, td { text-align: left; vertical-align: top; padding: .25rem .8rem .25rem 0; border-bottom: 1px solid #dde2e8; }
            td:last-child { overflow-wrap: anywhere; }
            .bad { color: #b3261e; }
            svg { width: 100%; height: auto; font-size: 12px; }
            """;

    private final StringBuilder html = new StringBuilder();

    /** One row of a table, which may be marked as bad news. */
    public record Row(boolean bad, List<String> cells) {}

    /** Starts a page. */
    public Page(String title) {
        html.append("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n")
                .append("<meta name=\"viewport\" content=\"width=device-width\">\n")
                .append(
                        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n")
                .append("<style>\n")
                .append(STYLE)
                .append("</style>\n");
        element("title", title);
        element("h1", title);
    }

    static String escape(String text) {
        return Printable.line(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private void element(String tag, String text) {
        html.append('<')
                .append(tag)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
    }

    /** Starts a section. */
    public void heading(String text) {
        element("h2", text);
    }

    /** Adds a paragraph. */
    public void paragraph(String text) {
        element("p", text);
    }

    /** Adds a table. */
    public void table(List<String> titles, List<Row> rows) {
        html.append("<table>\n<tr>");
        titles.forEach(title -> element("th", title));
        for (Row row : rows) {
            html.append(row.bad() ? "<tr class=\"bad\">" : "<tr>");
            row.cells().forEach(cell -> element("td", cell));
        }
        html.append("</table>\n");
    }

    /** Adds a plot. */
    public void plot(Plot plot) {
        html.append(plot.svg());
    }

    /** Writes the page. */
    public void save(Path file) {
        try {
            Files.writeString(file, html + "</html>\n");
        } catch (IOException e) {
            throw new ConfigurationException(file + ": cannot write the report: " + FileErrors.reason(e), e);
        }
    }
}
