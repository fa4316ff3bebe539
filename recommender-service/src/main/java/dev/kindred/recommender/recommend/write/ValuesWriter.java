package dev.kindred.recommender.recommend.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.FieldValues;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a list of values as JSON. The items of each are as in any other list. */
@Internal
public final class ValuesWriter {
    private static final double MILLIONTHS = 1e6;

    /** @param page not empty */
    public record ValueRow(JsonNode value, double score, ExplainedPage page) {}

    private record Value(
            JsonNode value, double score, @JsonRawValue String items) {}

    private record Answer(@Nullable String userId, String modelVersion, boolean degraded, List<Value> values) {}

    private ValuesWriter() {}

    public static Buffer write(List<ValueRow> rows, Candidates candidates, FieldValues values, boolean withItems) {
        Inputs inputs = candidates.inputs();
        return Buffer.buffer(Json.write(new Answer(
                inputs.query().userId(),
                Long.toString(candidates.view().footprint().modelVersion()),
                inputs.degraded(),
                rows.stream()
                        .map(row -> new Value(
                                values.spelling(
                                        row.value,
                                        row.page.entries().get(0).scored().item()),
                                Math.round(row.score * MILLIONTHS) / MILLIONTHS,
                                withItems ? itemsOf(row.page) : "[]"))
                        .toList())));
    }

    /** The array is the last member of a list. */
    private static String itemsOf(ExplainedPage page) {
        WrittenList list = PageWriter.write(page);
        return list.json().getString(list.itemsStart() - 1, list.json().length() - 1, UTF_8.name());
    }
}
