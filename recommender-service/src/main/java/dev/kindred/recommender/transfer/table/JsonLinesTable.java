package dev.kindred.recommender.transfer.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** One object a line. Each line is parsed by itself, so a broken one can be skipped. */
final class JsonLinesTable implements Table {
    private final RowLimit text;
    private final BufferedReader lines;
    private long line;

    JsonLinesTable(Reader source) {
        text = new RowLimit(source, 1);
        lines = new BufferedReader(text);
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        while (true) {
            text.startRow(++line);
            String read = lines.readLine();
            if (read == null) {
                return null;
            }
            text.check(read.length(), () -> read);
            try {
                JsonNode value = JsonSyntax.parse(Spaces.trim(read));
                if (!value.isMissingNode()) {
                    return JsonSyntax.row(line, value);
                }
            } catch (IllegalArgumentException e) {
                return RawRow.broken(line, "the row " + e.getMessage());
            }
        }
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
