package dev.kindred.recommender.engine.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kindred.recommender.engine.math.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TextIndexTest {
    private static final int BUILT = 40;
    private static final int ALL = 45;

    @Property(seed = "1", tries = 50)
    void aSearchWithAmpleBudgetFindsWhatComparingEveryItemFinds(@ForAll long seed) {
        Random random = new Random(seed);
        TextIndex index = TextIndex.of(randomTitles(random, BUILT))
                .with(IntStream.range(BUILT, ALL).toArray(), randomTitles(random, ALL - BUILT));
        Tally profile = index.newProfile(new Tally());
        random.ints(3, 0, ALL).forEach(item -> index.addTo(profile, item, 0.1f + random.nextFloat()));
        Tally hits = new Tally().reset(ALL);

        index.search(profile, 1_000_000, hits);

        for (int item = 0; item < ALL; item++) {
            assertThat(hits.get(item)).isCloseTo(index.match(item, profile), within(1e-5f));
        }
    }

    @Property(seed = "2", tries = 50)
    void aMatchIsACosineAndAnItemWrittenSinceReadsLikeItsTwinInTheBuild(@ForAll long seed) {
        Random random = new Random(seed);
        List<Terms> titles = randomTitles(random, BUILT);
        TextIndex index = TextIndex.of(titles).with(new int[] {BUILT}, List.of(titles.get(0)));
        int other = random.nextInt(BUILT);

        assertThat(cosine(index, other, other)).isCloseTo(1, within(1e-5f));
        assertThat(cosine(index, 0, other))
                .isBetween(0f, 1.00001f)
                .isCloseTo(cosine(index, other, 0), within(1e-5f))
                .isCloseTo(cosine(index, BUILT, other), within(1e-5f));
    }

    @Property(seed = "3", tries = 50)
    void writingItemsOneByOneGivesTheIndexOfTheirLastTextsAndLeavesEarlierVersionsAlone(@ForAll long seed) {
        Random random = new Random(seed);
        TextIndex built = TextIndex.of(randomTitles(random, BUILT));
        int[] items = IntStream.range(BUILT - 5, ALL).toArray();
        List<Terms> first = randomTitles(random, items.length);
        List<Terms> last = new ArrayList<>(first);
        TextIndex earlier = built.with(items, first);
        TextIndex stepwise = earlier;
        for (Terms title : randomTitles(random, 30)) {
            int position = random.nextInt(items.length);
            last.set(position, random.nextInt(5) == 0 ? Terms.NONE : title);
            stepwise = stepwise.with(new int[] {items[position]}, List.of(last.get(position)));
        }

        for (int item : items) {
            assertThat(hits(stepwise, item)).isEqualTo(hits(built.with(items, last), item));
            assertThat(hits(earlier, item)).isEqualTo(hits(built.with(items, first), item));
        }
    }

    @Test
    void theWordsThatNoItemHasAnyMoreAreForgotten() {
        RecentTexts texts = new RecentTexts(Lexicon.of(List.of())).with(new int[] {0}, List.of(title("zither")));

        for (int version = 0; version < RecentTexts.MAX_SPARE_TERMS / 2; version++) {
            texts = texts.with(new int[] {1}, List.of(title("a" + version + " b" + version)));
        }
        texts = texts.with(new int[] {2}, List.of(title("zither")));

        assertThat(texts.termCount()).isLessThan(RecentTexts.MAX_SPARE_TERMS + 100);
        assertThat(texts.vectorOf(2).links().columns())
                .isEqualTo(texts.vectorOf(0).links().columns());
    }

    /** With a budget so small that the order of each term's items counts. */
    private static List<Float> hits(TextIndex index, int item) {
        Tally profile = index.newProfile(new Tally());
        index.addTo(profile, item, 1);
        Tally hits = new Tally().reset(ALL);
        index.search(profile, 8, hits);
        return IntStream.range(0, ALL).mapToObj(hits::get).toList();
    }

    @Test
    void aRareWordLinksMoreThanACommonOne() {
        TextIndex index = index("red kettle", "blue kettle", "red mug", "red lamp", "red chair", "sofa");

        assertThat(cosine(index, 0, 1)).isGreaterThan(cosine(index, 0, 2));
        assertThat(cosine(index, 0, 2)).isPositive();
        assertThat(cosine(index, 0, 5)).isZero();
    }

    @Test
    void theFormsOfAWordMeet() {
        TextIndex index = index("чайники", "чайник", "kettles", "kettle");

        assertThat(cosine(index, 0, 1)).isPositive();
        assertThat(cosine(index, 2, 3)).isPositive();
    }

    @Test
    void anEditedItemLosesItsOldWordsAndNewItemsMeetByWordsThatTheBuildNeverSaw() {
        TextIndex index = index("red kettle", "blue kettle", "sofa")
                .with(new int[] {1, 3, 4}, List.of(title("sofa"), title("zither"), title("old zither")));

        assertThat(cosine(index, 0, 1)).isZero();
        assertThat(cosine(index, 2, 1)).isCloseTo(1, within(1e-5f));
        assertThat(cosine(index, 3, 4)).isPositive();
    }

    @Test
    void aCatalogueWithoutWordsHasSomeOnceAnItemIsWritten() {
        TextIndex index = index("", "?!");

        assertThat(index.isEmpty()).isTrue();
        assertThat(index.with(new int[] {0}, List.of(title("lamp"))).isEmpty()).isFalse();
    }

    private static float cosine(TextIndex index, int item, int other) {
        Tally profile = index.newProfile(new Tally());
        index.addTo(profile, item, 1);
        return index.match(other, profile);
    }

    private static TextIndex index(String... titles) {
        return TextIndex.of(Stream.of(titles).map(TextIndexTest::title).toList());
    }

    private static Terms title(String title) {
        return Terms.of(title, List.of(), List.of());
    }

    private static List<Terms> randomTitles(Random random, int count) {
        return Stream.generate(() -> random.ints(1 + random.nextInt(6), 0, 60)
                        .mapToObj(word -> "w" + word)
                        .collect(Collectors.joining(" ")))
                .limit(count)
                .map(TextIndexTest::title)
                .toList();
    }
}
