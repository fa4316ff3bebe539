package dev.kindred.recommender.queries;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SearchBufferTest {
    private static final Instant NOW = Instant.parse("2027-01-31T12:34:56Z");

    private final SearchBuffer buffer = new SearchBuffer();

    private boolean add(String query, String userId, List<String> results) {
        return buffer.add(new ServedSearch(query, userId, 0, results, results.size()), NOW);
    }

    @Test
    void aSearchForNobodyKeepsOnlyItsTextAndItsDay() {
        add("Lamp", null, List.of("a"));
        add("lamp", null, List.of());

        assertThat(buffer.take())
                .isEqualTo(new SearchBuffer.Batch(
                        List.of(),
                        List.of(new SearchBuffer.Count(Instant.parse("2027-01-31T00:00:00Z"), "lamp", 2, 1))));
    }

    @Test
    void aFullBufferTakesNothingThatNeedsRoomUntilItIsEmptied() {
        for (int i = 0; i < SearchBuffer.MAX_ROWS; i++) {
            assertThat(add("q" + i, null, List.of()) && add("q", "ann", List.of()))
                    .isTrue();
        }

        assertThat(add("new", null, List.of())).isFalse();
        assertThat(add("q", "bob", List.of())).isFalse();
        assertThat(add("q1", null, List.of())).isTrue();
        assertThat(buffer.take().size()).isEqualTo(2 * SearchBuffer.MAX_ROWS + 1);
        assertThat(add("q", "bob", List.of())).isTrue();
    }

    @Test
    void longPagesOfLongIdsFillItSooner() {
        List<String> results = Collections.nCopies(1_000, "x".repeat(255));
        IntStream.range(0, 500).forEach(i -> add("q", "ann", results));

        assertThat(buffer.take().pages())
                .hasSizeBetween(100, 150)
                .allMatch(page -> page.shown().size() == SearchBuffer.MAX_SHOWN);
    }
}
