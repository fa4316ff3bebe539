package dev.kindred.recommender.transfer.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.kindred.shared.Text;
import dev.kindred.shared.json.Json;
import java.util.ArrayList;
import java.util.List;

/** JSON as files hold it: with comments, trailing commas, and the single quotes of a printed Python list. */
public final class JsonSyntax {
    /** The rows may stand in an array inside an object. */
    private static final int MAX_DEPTH = Json.MAX_DEPTH + 2;

    private static final int MAX_REASON_LENGTH = 120;

    static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                    .build())
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private static final ObjectReader WHOLE = MAPPER.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private JsonSyntax() {}

    /** @throws IllegalArgumentException with a cause that completes a sentence about the text */
    public static JsonNode parse(String text) {
        try {
            return WHOLE.readTree(text);
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new IllegalArgumentException(fault(e), e);
        }
    }

    static String fault(Exception failure) {
        if (failure instanceof JsonEOFException) {
            return "is JSON that is cut short";
        }
        if (failure instanceof StreamConstraintsException || !(failure instanceof JsonProcessingException syntax)) {
            return "is JSON with more than " + Json.MAX_DEPTH + " levels, or with a number or key that is too long";
        }
        if (Decoding.isGarbled(syntax.getOriginalMessage())) {
            return Decoding.GARBLED;
        }
        // Jackson goes on to name its own classes and settings.
        String reason = syntax.getOriginalMessage().split(": |\n| \\((start|bound|for|of type)", 2)[0];
        return "is not valid JSON: "
                + Text.printable(reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH)));
    }

    static RawRow row(long line, JsonNode value) {
        if (!value.isObject()) {
            return RawRow.broken(line, "the row must be a JSON object");
        }
        List<String> keys = new ArrayList<>(value.size());
        List<JsonNode> cells = new ArrayList<>(value.size());
        value.forEachEntry((key, cell) -> {
            keys.add(key);
            cells.add(cell);
        });
        return new RawRow(line, keys, cells, null);
    }
}
