package dev.kindred.recommender.transfer.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Objects in an array, in an array under one key of an object, or one after another. */
final class JsonTable implements Table {
    /** Indentation can outweigh the content. */
    private static final int MARKUP = 2;

    private final RowLimit text;
    private final JsonParser parser;
    private final @Nullable String rowsKey;

    JsonTable(Reader source, @Nullable String rowsKey) throws IOException {
        this.text = new RowLimit(source, MARKUP);
        this.parser = JsonSyntax.MAPPER.createParser(text);
        this.rowsKey = rowsKey;
    }

    @Override
    public @Nullable RawRow next() throws IOException {
        try {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                long line = parser.currentTokenLocation().getLineNr();
                text.startRow(line);
                if (startsRow(token)) {
                    long start = parser.currentTokenLocation().getCharOffset();
                    JsonNode value = JsonSyntax.MAPPER.readTree(parser);
                    text.check((int) (parser.currentLocation().getCharOffset() - start), value::toString);
                    return JsonSyntax.row(line, value);
                }
            }
            return null;
        } catch (JsonProcessingException | NumberFormatException e) {
            throw Refusals.brokenAt(parser.currentLocation().getLineNr(), "the file " + JsonSyntax.fault(e));
        }
    }

    private boolean startsRow(JsonToken token) {
        if (!token.isStructStart() && !token.isScalarValue()) {
            return false;
        }
        JsonStreamContext own = parser.getParsingContext();
        JsonStreamContext around = token.isStructStart() ? own.getParent() : own;
        if (rowsKey == null) {
            return !around.inRoot() || token != JsonToken.START_ARRAY;
        }
        return around.inArray()
                && around.getNestingDepth() == 2
                && rowsKey.equals(around.getParent().getCurrentName());
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
