package dev.kindred.recommender.recommend;

import static dev.kindred.recommender.recommend.SearchedShop.head;
import static dev.kindred.recommender.recommend.SearchedShop.item;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.queries.GivenLessons;
import dev.kindred.recommender.queries.Lessons;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.recommend.write.SearchSummary;
import dev.kindred.recommender.search.Facet;
import dev.kindred.recommender.search.text.Language;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The order of results, their pages and their counts. The shoppers are simulated: each prefers one brand. */
class SearchOrderTest {
    private static final List<String> KINDS = List.of("Lamp", "Chair", "Table", "Shelf", "Mirror");
    private static final List<String> COLOURS = List.of("Red", "Blue", "Green");
    private static final int BRANDS = 8;
    private static final int ITEMS = 600;
    private static final int SHOPPERS = 400;
    private static final double LOYALTY = 0.8;

    private static final List<Item> CATALOGUE = IntStream.range(0, ITEMS)
            .mapToObj(i -> item(
                    "i" + i,
                    COLOURS.get(i % COLOURS.size()) + " " + KINDS.get(i % KINDS.size()),
                    "{'brand': 'b%d', 'group_id': 'g%d'}".formatted(i % BRANDS, i % (ITEMS / 2)),
                    KINDS.get(i % KINDS.size())))
            .toList();

    private static SearchedShop shop;

    @BeforeAll
    static void stock() throws IOException {
        Random random = new Random(1);
        shop = new SearchedShop(
                Language.EN,
                CATALOGUE,
                IntStream.range(0, SHOPPERS)
                        .mapToObj(user -> choices(user, 15, random))
                        .toList());
    }

    @BeforeEach
    void forget() {
        shop.liked = List.of();
        shop.lessons = Lessons.NONE;
        shop.cursor = Cursor.START;
        shop.rules("'limit': 10");
    }

    private static int[] choices(int shopper, int count, Random random) {
        return IntStream.generate(() -> BRANDS * (int) (Math.pow(random.nextDouble(), 2) * ITEMS / BRANDS)
                        + (random.nextDouble() < LOYALTY ? shopper % BRANDS : random.nextInt(BRANDS)))
                .distinct()
                .limit(count)
                .toArray();
    }

    private static List<String> ids(IntStream items) {
        return items.mapToObj(item -> "i" + item).toList();
    }

    private static double reciprocalRank(String text, int wanted) {
        int place = shop.ids(text).indexOf("i" + wanted);
        return place < 0 ? 0 : 1.0 / (place + 1);
    }

    @Test
    void tasteHelpsSimulatedShoppersToWhatTheyWant() {
        Random random = new Random(2);
        double alone = 0;
        double personal = 0;
        for (int shopper = 0; shopper < SHOPPERS; shopper++) {
            int[] chosen = choices(shopper, 6, random);
            String text = KINDS.get(chosen[0] % KINDS.size());
            shop.liked = List.of();
            alone += reciprocalRank(text, chosen[0]) / SHOPPERS;
            shop.liked = ids(Arrays.stream(chosen).skip(1));
            personal += reciprocalRank(text, chosen[0]) / SHOPPERS;
        }
        System.out.printf(Locale.ROOT, "Simulated MRR@10: %.3f by popularity, %.3f with taste%n", alone, personal);
        assertThat(personal).isGreaterThan(2 * alone);
    }

    @Test
    void popularityOrdersEqualMatchesForAStranger() {
        assertThat(shop.matches("red lamp"))
                .map(SearchSummary.Match::popularity)
                .isSortedAccordingTo(Comparator.reverseOrder())
                .allMatch(part -> part > 0);
    }

    @Test
    void clicksOutweighTasteAndTheExplanationAddsUp() {
        shop.liked = ids(IntStream.of(0, 8, 16));
        shop.lessons = GivenLessons.of(Map.of("lamp", Map.of("i595", 1f, "i1", 1f)));
        assertThat(shop.ids("Lamp")).startsWith("i595").doesNotContain("i1");
        List<SearchSummary.Match> matches = shop.matches("lamp");
        assertThat(matches.get(0).clicks()).isPositive();
        SearchSummary.Match second = matches.get(1);
        assertThat(second.taste()).isPositive();
        assertThat(second.relevance() + second.taste() + second.popularity() + second.clicks())
                .isCloseTo(shop.search("lamp").entries().get(1).scored().score(), Offset.offset(1e-5));
    }

    @Test
    void nothingLiftsAnItemThatLacksAWordOverOneThatHasAll() throws IOException {
        List<Item> items = new ArrayList<>(
                List.of(item("full", "Teak Stand for a Large Round Garden Table", "{}"), item("part", "Teak", "{}")));
        IntStream.range(0, 20).forEach(i -> items.add(item("i" + i, i < 8 ? "Plain Table" : "Plain Chair", "{}")));
        SearchedShop store =
                new SearchedShop(Language.EN, items, List.of(new int[] {1, 2}, new int[] {1, 2}, new int[] {1}));
        store.liked = List.of("i0");
        store.lessons = GivenLessons.of(Map.of("teak table", Map.of("part", 1f)));
        assertThat(store.ids("teak table")).startsWith("full", "part");
    }

    @ParameterizedTest
    @CsvSource({"lamp, false, 120", "red lamp, false, 40", "lamp, true, 60", "'', false, 600", "'', true, 300"})
    void pagesHoldEveryResultOnceAndAgreeOnTheTotal(String text, boolean onePerGroup, int total) {
        shop.liked = ids(IntStream.of(0, 5, 8, 16));
        shop.rules("'limit': 37, 'diversity': 0.2, 'one_per_group': " + onePerGroup);
        List<String> all = new ArrayList<>();
        for (String next = ""; next != null; ) {
            shop.cursor = next.isEmpty() ? Cursor.START : Cursor.parseCounted(next);
            ExplainedPage page = shop.search(text, "genres");
            assertThat(head(page).total()).isEqualTo(total);
            assertThat(head(page).facets().get("genres").stream()
                            .mapToInt(Facet.Count::count)
                            .sum())
                    .isEqualTo(total);
            all.addAll(page.search().orElseThrow().itemIds());
            next = page.nextCursor();
        }
        assertThat(all).hasSize(total).doesNotHaveDuplicates();
    }

    @Test
    void aCategoryPageIsInTheUsersOrderWithItsFacets() {
        shop.rules("'filter': {'genres__contains': 'Chair', 'attributes__brand__in': ['b2', 'b3']}");
        for (int brand : new int[] {2, 3}) {
            shop.liked = ids(IntStream.range(0, 5).map(i -> brand + i * BRANDS));
            assertThat(shop.ids("").subList(0, 3)).allMatch(id -> Integer.parseInt(id.substring(1)) % BRANDS == brand);
        }
        assertThat(head(shop.search("", "attributes__brand")).facets().get("attributes__brand"))
                .map(count -> count.value().asText() + "=" + count.count())
                .containsExactly("b2=15", "b3=15");
    }

    @Test
    void rulesMoveOnlyWhatMatches() {
        shop.rules("""
                'pins': [{'item_id': 'i1', 'position': 1}, {'item_id': 'i590', 'position': 2}],
                'boosts': [{'filter': {'item_id__in': ['i2', 'i595']}, 'factor': 9}]""");
        assertThat(shop.ids("lamp")).startsWith("i595", "i590").doesNotContain("i1", "i2");
        assertThat(shop.matches("lamp")).hasSize(10).allMatch(match -> match.relevance() > 0);
    }
}
