package dev.kindred.recommender.queries;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LessonTest {
    private static final List<String> RESULTS = List.of("a", "b", "c", "d", "e", "f");

    private static List<ResultPage> clicks(int count, int index, IntFunction<String> user) {
        return IntStream.range(0, count)
                .mapToObj(i -> new ResultPage(user.apply(i), 0, RESULTS, 1L << index, 0, 0))
                .toList();
    }

    private static Map<String, Float> lifts(List<ResultPage> pages) {
        return Lesson.from(pages, Set.of()).lifts();
    }

    @Test
    void aThousandClicksOfOnePersonOrOneCohortTeachNothing() {
        assertThat(Lesson.from(clicks(1_000, 4, i -> "ann"), Set.of("e"))).isEqualTo(new Lesson(1, Map.of()));
        assertThat(Lesson.from(clicks(1_000, 4, "kv_0000abcd%024x"::formatted), Set.of("e")))
                .isEqualTo(new Lesson(1, Map.of()));
    }

    @Test
    void threePeopleStartALiftAndNoCrowdTakesItPastOne() {
        assertThat(lifts(clicks(2, 4, i -> "u" + i))).isEmpty();
        assertThat(lifts(clicks(3, 4, i -> "u" + i)).get("e")).isBetween(0.3f, 0.6f);
        assertThat(lifts(clicks(1_000, 4, i -> "u" + i)).get("e")).isBetween(0.8f, 1f);
    }

    @Test
    void theFirstPlaceStartsNoLiftButKeepsOne() {
        List<ResultPage> pages = clicks(500, 0, i -> "u" + i);

        assertThat(lifts(pages)).isEmpty();
        assertThat(Lesson.from(pages, Set.of("a")).lifts()).containsOnlyKeys("a");
    }

    @Test
    void clicksThatThePlacesExplainTeachNothing() {
        List<ResultPage> pages = new ArrayList<>();
        for (int index = 0; index < RESULTS.size(); index++) {
            String place = "place " + index;
            pages.addAll(clicks(300 / (index + 1), index, i -> place + " user " + i));
        }

        assertThat(Lesson.from(pages, Set.copyOf(RESULTS)).lifts()).isEmpty();
    }

    @Test
    void aPurchaseCountsForMoreThanAClickInAHigherPlace() {
        List<ResultPage> pages = IntStream.range(0, 50)
                .mapToObj(i -> new ResultPage("u" + i, 10, RESULTS, 0b110, 0, 0b100))
                .toList();

        assertThat(lifts(pages).get("c")).isGreaterThan(lifts(pages).get("b") + 0.2f);
    }

    @Test
    void completionsComeMostFrequentFirstAndOnlyFromFivePeople() {
        Lessons lessons = new Lessons(Map.of(
                "lamp", new Lesson(6, Map.of()),
                "lamp shade", new Lesson(9, Map.of()),
                "lamps", new Lesson(5, Map.of()),
                "lamp of ann", new Lesson(4, Map.of()),
                "lamp <☠>", new Lesson(40, Map.of()),
                "lawn", new Lesson(50, Map.of())));

        assertThat(lessons.completions("LAM", 5)).containsExactly("lamp shade", "lamp", "lamps");
        assertThat(lessons.completions("lamp ", 5)).containsExactly("lamp shade");
        assertThat(lessons.completions("l", 1)).containsExactly("lawn");
        assertThat(lessons.completions(" ", 5)).isEmpty();
    }
}
