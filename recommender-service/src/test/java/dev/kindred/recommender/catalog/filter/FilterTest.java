package dev.kindred.recommender.catalog.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.recommender.catalog.ItemInput;
import dev.kindred.shared.Problem;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            []                                  | must be a JSON object
            {"title": "a"                       | it ends too early
            {"title": "a", "title": "b"}        | Duplicate field 'title'
            {"year__gte": 1}                    | 'year__gte' names no field
            {"attributes": 1}                   | attributes__NAME
            {"attributes____gt": 1}             | none of them empty
            {"title__x__gt": "a"}               | names no field
            {"title__like": "a"}                | unknown lookup 'like'
            {"attributes__year__gtee": 1}       | end the key with __exact
            {"title": 5}                        | 'title' takes a string
            {"genres": ["a"]}                   | __in takes several
            {"genres__in": "a"}                 | takes an array
            {"attributes__a__in": [null]}       | takes a string, a number, true or false
            {"attributes__a__gt": true}         | takes a number or a string
            {"attributes__a__range": [1]}       | the lowest and the highest
            {"attributes__a__range": [1, "b"]}  | two numbers or two strings
            {"attributes__a": 1e401}            | more than 400 digits
            {"attributes__a": 1e99999999999}    | out of range
            {"title__contains": "\\u0000"}      | NUL
            {"title__isnull": "yes"}            | takes true or false
            {"hidden__gt": true}                | hidden or hidden__not
            {"or": {"title": "a"}}              | 'or' takes an array of objects
            {"not": []}                         | 'not' takes an object
            """)
    void aWrongFilterIsRefusedWithItsCause(String json, String cause) {
        assertRefused(json, cause);
    }

    @Test
    void aFilterHasAtMostAHundredConditions() {
        assertThat(Filter.parse(anyOf(100, "{\"hidden\": true}")).test(ItemInput.parse("a", "{\"hidden\": true}")))
                .isTrue();
        assertRefused(anyOf(101, "{\"hidden\": true}"), "more than 100 conditions");
        assertRefused(anyOf(101, "{}"), "more than 100 conditions");
        assertRefused("{\"tags__contains\": " + Collections.nCopies(101, "\"a\"") + "}", "more than 100 conditions");
    }

    @Test
    void valuesAndNestingAreBounded() {
        assertRefused("{\"item_id__in\": " + Collections.nCopies(1001, 1) + "}", "at most 1000 values");
        assertRefused("{\"title\": \"" + "a".repeat(1001) + "\"}", "at most 1000 characters");
        assertRefused("{\"not\":".repeat(5000) + "{}" + "}".repeat(5000), "deeper than 32");
    }

    @Test
    void spellingsOfOneFilterAreOneCacheKey() {
        assertThat(Filter.parse("{\"attributes__a__in\": [1, \"b\"], \"title__iexact\": \"É\"}"))
                .isEqualTo(Filter.parse("{\"attributes__a__in\":[\"b\",1.0],\"title__iexact\":\"é\"}"))
                .hasSameHashCodeAs(Filter.parse("{\"attributes__a__in\":[\"b\",1.0],\"title__iexact\":\"é\"}"));
        assertThat(Filter.parse("{}")).isEqualTo(Filter.ALL);
    }

    @Test
    void differentFiltersAreDifferentCacheKeys() {
        List<Filter> filters = Stream.of(
                        "{\"attributes__a\": 1}",
                        "{\"attributes__a\": \"1\"}",
                        "{\"attributes__b\": 1}",
                        "{\"attributes__a__not\": 1}",
                        "{\"attributes__a__gt\": 1}",
                        "{\"attributes__a__gte\": 1}",
                        "{\"attributes__a__contains\": \"1\"}",
                        "{\"attributes__a__icontains\": \"1\"}",
                        "{\"and\": []}",
                        "{\"or\": []}")
                .map(Filter::parse)
                .toList();

        assertThat(filters).doesNotHaveDuplicates();
    }

    /** Folding only the letters that matter to a needle is sound only if a folded letter folds to itself. */
    @Test
    void foldingTwiceChangesNothing() {
        String folded = LetterCase.fold(IntStream.rangeClosed(1, Character.MAX_CODE_POINT)
                .filter(Character::isAlphabetic)
                .mapToObj(Character::toString)
                .collect(Collectors.joining()));

        assertThat(LetterCase.fold(folded)).isEqualTo(folded);
    }

    private static String anyOf(int count, String condition) {
        return "{\"or\": " + Collections.nCopies(count, condition) + "}";
    }

    private static void assertRefused(String json, String cause) {
        assertThatThrownBy(() -> Filter.parse(json)).isInstanceOfSatisfying(Problem.class, problem -> {
            assertThat(problem.code()).isEqualTo("invalid_filter");
            assertThat(problem.detail()).contains(cause);
        });
    }
}
