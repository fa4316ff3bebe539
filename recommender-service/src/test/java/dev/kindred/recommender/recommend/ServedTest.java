package dev.kindred.recommender.recommend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.shared.Problem;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class ServedTest {
    @Property(seed = "1", tries = 200)
    void aCursorHoldsExactlyTheItemsThatWereServed(@ForAll @Size(min = 1) Set<String> served, @ForAll String other) {
        String cursor = Served.NOTHING
                .plus(served.stream().mapToLong(IdTable::hashOf).toArray())
                .toCursor();

        Served parsed = Served.parse(cursor);

        assertThat(served).allMatch(id -> parsed.contains(IdTable.hashOf(id)));
        assertThat(parsed.contains(IdTable.hashOf(other))).isEqualTo(served.contains(other));
    }

    @Property(seed = "2", tries = 500)
    void anyOtherTextIsRefusedWithA400(@ForAll String text, @ForAll byte[] bytes) {
        for (String cursor :
                List.of(text, Base64.getUrlEncoder().withoutPadding().encodeToString(bytes))) {
            assertThatThrownBy(() -> Served.parse(cursor))
                    .isInstanceOfSatisfying(
                            Problem.class,
                            problem -> assertThat(problem.status()).isEqualTo(400));
        }
    }

    @Example
    void theLongestCursorFitsInAUrl() {
        long[] hashes = IntStream.range(1, Served.MAX_ITEMS)
                .mapToLong(i -> IdTable.hashOf("item-" + i))
                .toArray();

        assertThat(Served.NOTHING.plus(hashes).toCursor().length()).isLessThan(60_000);
    }
}
