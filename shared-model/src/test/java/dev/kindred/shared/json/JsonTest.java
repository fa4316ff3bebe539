package dev.kindred.shared.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.Problem;
import java.time.Instant;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonTest {
    private static final String VALID =
            "{\"item_id\": 7, \"tags\": [\"a\"], \"count\": 1, \"score\": 0.5, \"at\": \"2024-01-01T00:00:00Z\", \"shown\": true}";

    record Entry(
            @Id String itemId,
            @Nullable List<String> tags,
            @Nullable Integer count,
            @Nullable Double score,
            @Nullable Instant at,
            @Nullable Boolean shown) {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            {}                                   | item_id is required
            {"item_id": null}                    | item_id is required
            {"item_id": 1, "tags": "a"}          | tags must be an array
            {"item_id": 1, "tags": [1]}          | tags[0] must be a string
            {"item_id": 1, "tags": [null]}       | tags[0] is required
            {"item_id": 1, "count": 1.5}         | count must be an integer
            {"item_id": 1, "count": 99999999999} | count is out of range
            {"item_id": 1, "shown": "true"}      | shown must be true or false
            {"item_id": 1} {}                    | malformed JSON: more text follows the first value
            []                                   | the body must be an object
            """)
    void aRefusalNamesTheFieldAndTheCause(String json, String detail) {
        assertThatThrownBy(() -> Json.read(json, Entry.class))
                .isInstanceOf(Problem.class)
                .hasMessage(detail);
    }

    @Test
    void ownJsonMayCarryFieldsOfALaterRelease() {
        assertThat(Json.readOwn("{\"item_id\": \"7\", \"added_later\": 1}".getBytes(UTF_8), Entry.class)
                        .itemId())
                .isEqualTo("7");
    }

    @Property(seed = "4", tries = 2_000)
    void damagedJsonIsReadOrRefusedWithoutNamingJava(
            @ForAll @IntRange(max = 100) int from,
            @ForAll @IntRange(max = 8) int length,
            @ForAll @Chars({'{', '}', '[', ']', '"', ',', ':', '\\', 'e', '9', '-', 'n', '\0'}) @StringLength(max = 6)
                    String patch) {
        int start = Math.min(from, VALID.length());
        String json = VALID.substring(0, start) + patch + VALID.substring(Math.min(start + length, VALID.length()));
        try {
            assertThat(Json.read(json, Entry.class).itemId()).isNotEmpty();
        } catch (Problem problem) {
            assertThat(problem.status()).isEqualTo(400);
            assertThat(problem.detail()).doesNotContain("java.", "jackson", "Source:", "Feature", "\0");
        }
    }
}
