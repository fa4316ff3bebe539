package dev.kindred.recommender.recommend.retrieve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.RandomItems;
import dev.kindred.recommender.model.SmallShop;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.shared.json.Json;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class FilterBinderTest {
    private static final int ROOMY = 1 << 24;

    private final FilterCache filters = new FilterCache();

    /** The least room holds hardly any index, and the next loses some as they grow. */
    @Property(seed = "1", tries = 150)
    void aFilterPassesWhatItsPlainEvaluationDoesThroughEveryEdit(@ForAll long seed) {
        Random random = new Random(seed);
        RandomItems items = new RandomItems(random);
        SmallShop shop = new SmallShop(
                number -> items.item("i" + number), new int[] {1_000, 14_000, ROOMY, ROOMY}[random.nextInt(4)]);
        LiveCatalog catalog = shop.catalog();
        FilterCache cache = new FilterCache();
        List<Filter> some = Stream.generate(() -> Filter.parse(items.filter(random.nextInt(3))))
                .limit(6)
                .toList();

        for (int step = 0; step < 12; step++) {
            cache.prepare(FilterTemplate.fixed(some.get(step % some.size())), catalog, 0);
            for (int edit = random.nextInt(4); edit > 0; edit--) {
                shop.apply(items.item("i" + random.nextInt(40)), random.nextInt(8) == 0);
            }
            boolean published = random.nextBoolean();
            if (published) {
                shop.publish();
            }
            List<Item> now = parsed(catalog);
            some.forEach(filter ->
                    assertAgrees(filter, new CatalogView(catalog, cache).matching(filter, 0), now, published));
        }
    }

    private static void assertAgrees(Filter filter, IntPredicate bound, List<Item> items, boolean published) {
        List<Integer> passing = passing(items.size(), bound);
        List<Integer> expected = passing(items.size(), item -> filter.test(items.get(item)));
        int[] few = FewItems.of(bound);
        if (published || few == null) {
            assertThat(passing).as("%s", filter).isEqualTo(expected);
        } else {
            assertThat(passing).as("%s", filter).isSubsetOf(expected);
        }
        if (few != null) {
            assertThat(passing).isSubsetOf(IntList.of(few));
        }
    }

    @Property(seed = "2", tries = 300)
    void aListThatAskedOnlyAboutItsFewItemsIsRetiredByAnyEditThatChangesWhichPass(@ForAll long seed) {
        Random random = new Random(seed);
        RandomItems items = new RandomItems(random);
        SmallShop shop = new SmallShop(number -> items.item("i" + number), ROOMY);
        LiveCatalog catalog = shop.catalog();
        Filter filter = Filter.parse(items.filter(random.nextInt(2)));
        FilterCache cache = new FilterCache();
        cache.prepare(FilterTemplate.fixed(filter), catalog, 0);

        for (int step = 0; step < 20; step++) {
            CatalogView view = new CatalogView(catalog, cache);
            List<Integer> before = passing(SmallShop.ITEMS, view.matching(filter, 0));
            Item was = catalog.card(random.nextInt(SmallShop.ITEMS)).item();
            shop.apply(
                    new Item(was.itemId(), was.title(), was.genres(), was.tags(), items.attributes(), was.hidden()),
                    false);
            shop.publish();

            List<Integer> after = passing(SmallShop.ITEMS, new CatalogView(catalog, cache).matching(filter, 0));
            assertThat(view.footprint().holdsIn(catalog, 0)).as("%s", filter).isEqualTo(after.equals(before));
        }
    }

    @Test
    void aParameterNamesItsFewItemsAsTextOrNumberAndIsQuickOnceTheRestIsKnown() {
        LiveCatalog catalog = new SmallShop().catalog();
        FilterTemplate filter = template("{'attributes__price': {'$param': 'p'}, 'attributes__brand__gte': 'b1'}");
        assertThat(filters.isQuick(filter, catalog)).isFalse();

        IntStream.range(0, 50).forEach(use -> filters.prepare(filter, catalog, 0));
        IntPredicate bound = new CatalogView(catalog, filters)
                .matching(filter.bind(Optional.empty(), Map.of("p", List.of("6", "7.0")), Optional.empty()), 0);

        assertThat(filters.isQuick(filter, catalog)).isTrue();
        assertThat(FewItems.of(bound)).containsExactly(6, 7);
        assertThat(passing(SmallShop.ITEMS, bound)).containsExactly(7);
    }

    @Test
    void aParameterThatNoIndexAnswersIsNeverQuick() {
        LiveCatalog catalog = new SmallShop().catalog();
        FilterTemplate filter = template("{'attributes__price__lt': {'$param': 'p'}}");

        IntStream.range(0, 50).forEach(use -> filters.prepare(filter, catalog, 0));
        IntStream.range(0, 50).forEach(use -> filters.prepare(FilterTemplate.fixed(filter.sample()), catalog, 0));

        assertThat(filters.isQuick(filter, catalog)).isFalse();
    }

    @Test
    void anIndexedFilterStaysQuickHoweverManyItemsAreEdited() {
        SmallShop shop = new SmallShop();
        FilterTemplate filter = template("{'attributes__brand': 'b1'}");
        filters.prepare(filter, shop.catalog(), 0);

        IntStream.range(0, 2_100).forEach(edit -> shop.write("i0", edit % 2, false));

        assertThat(filters.isQuick(filter, shop.catalog())).isTrue();
    }

    private static FilterTemplate template(String json) {
        return FilterTemplate.read(Json.read(json.replace('\'', '"'), ObjectNode.class));
    }

    private static List<Item> parsed(LiveCatalog catalog) {
        return IntStream.range(
                        0, SmallShop.ITEMS + (int) catalog.arrivalsByIndex().count())
                .mapToObj(item -> catalog.card(item).item())
                .toList();
    }

    private static List<Integer> passing(int items, IntPredicate test) {
        return IntStream.range(0, items).filter(test).boxed().toList();
    }
}
