package dev.kindred.recommender.transfer.table;

import org.jspecify.annotations.Nullable;

/**
 * One way of cutting a file into rows.
 *
 * @param quoted whether a quotation mark at the start of a cell opens a quoted cell
 * @param part the sheet of a workbook, or the key of a JSON object under which the rows stand
 */
public record Dialect(
        Format format,
        @Nullable String delimiter,
        boolean quoted,
        @Nullable String part) {
    static Dialect delimited(String delimiter, boolean quoted) {
        return new Dialect(delimiter.equals("\t") ? Format.TSV : Format.CSV, delimiter, quoted, null);
    }

    static Dialect of(Format format, @Nullable String part) {
        return new Dialect(format, null, false, part);
    }
}
