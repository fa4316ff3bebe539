package dev.kindred.recommender.recommend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.SmallShop;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.load.NewItems;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.retrieve.FilterCache;
import dev.kindred.recommender.recommend.retrieve.Footprint;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.recommend.write.PageWriter;
import dev.kindred.recommender.scenario.WrittenRules;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Identity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The stages after loading, on a real model and without a server. */
class ListPipelineTest {
    private static final Instant NOW = Instant.parse("2030-06-01T00:00:00Z");
    private static final Identity SHOPPER = new Identity(Identity.Kind.USER, "ann", Set.of());

    private final SmallShop shop = new SmallShop();
    private final List<EventReader.Stored> events = new ArrayList<>();
    private final List<Inputs.Impression> impressions = new ArrayList<>();
    private List<String> itemIds = List.of();
    private Map<String, List<String>> parameters = Map.of();
    private Cursor cursor = Cursor.START;
    private Optional<UserAttributes> user = Optional.of(UserAttributes.NONE);

    private ExplainedPage page(String scenario) {
        Scenario stored = new Scenario(1, WrittenRules.read(scenario), Optional.empty());
        return page(new Query(
                SHOPPER,
                Share.OWN,
                "ann",
                itemIds,
                parameters,
                stored,
                Optional.empty(),
                cursor,
                Optional.empty(),
                UserContext.NONE,
                Search.NONE));
    }

    private ExplainedPage page(Query query) {
        Inputs inputs = new Inputs(
                query,
                query.scenario().rules(),
                Optional.empty(),
                Optional.of(events),
                user,
                Optional.of(impressions),
                catalog -> Stream.of(
                        new NewItems.Tried(0, 0, 0), new NewItems.Tried(29, 0, 0), new NewItems.Tried(28, 2_000, 0)),
                EventReader.at(NOW, EventTypes.BUILT_IN, RatingScale.DEFAULT),
                AttributeSettings.DEFAULTS,
                NOW,
                Optional.empty());
        FilterCache filters = new FilterCache();
        filters.prepare(inputs, shop.catalog());
        return ListPipeline.page(inputs, new CatalogView(shop.catalog(), filters));
    }

    private static List<String> ids(ExplainedPage page) {
        return page.entries().stream()
                .map(entry -> entry.card().item().itemId())
                .toList();
    }

    private String popular(String rules) {
        return String.join(" ", ids(page("{'source': 'popular', 'limit': 4, " + rules + "}")));
    }

    private static long daysAgo(int days) {
        return NOW.minus(Duration.ofDays(days)).toEpochMilli();
    }

    private void did(String type, String itemId, int daysAgo) {
        events.add(new EventReader.Stored(itemId, type, null, daysAgo(daysAgo), 1, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'attributes__brand': {'$user': 'a'}}                         | {'a': 'b1'}         | i1 i4 i7 i10
            {'item_id__in': {'$user': 'a'}}                               | {'a': ['i5', 'i3']} | i3 i5
            {'item_id': {'$user': 'a', 'default': 'i2'}}                  | {}                  | i2
            {'item_id__not_in': {'$user': 'a', 'default': null}}          | {}                  | i0 i1 i2 i3
            {'not': {'attributes__price__gt': {'$user': 'a'}}}            | {'a': '1000'}       | i0 i1 i2 i3
            {'or': [{'item_id': 'i7'}, {'item_id__not': {'$user': 'a'}}]} | {}                  | i7
            """)
    void aFilterReadsTheUsersAttribute(String filter, String attributes, String expected) {
        user = Optional.of(UserAttributes.parse(attributes.replace('\'', '"')));

        assertThat(popular("'filter': " + filter)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "not", "in", "not_in", "gt", "lte", "contains", "icontains", "isnull"})
    void aConditionThatCannotBeDecidedLetsNothingThroughHoweverItIsNegated(String lookup) {
        for (String nesting : List.of("%s", "{'not': %s}", "{'not': {'not': %s}}", "{'not': {'or': [%s]}}")) {
            String rule = "'filter': " + nesting.formatted("{'attributes__price__" + lookup + "': {'$user': 'a'%s}}");

            user = Optional.of(UserAttributes.NONE);
            assertThat(popular(rule.formatted(""))).as("no attribute: %s", rule).isEmpty();
            user = Optional.empty();
            assertThat(popular(rule.formatted(", 'default': null")))
                    .as("no database: %s", rule)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"unknown\"", "\"1990-01-01\"", "true", "[]", "[\"1\", \"2\"]"})
    void aLimitThatIsNoNumberLetsNothingThrough(String value) {
        user = Optional.of(UserAttributes.parse("{\"a\": " + value + "}"));

        assertThat(popular("'filter': {'not': {'attributes__price__gt': {'$user': 'a', 'default': 1000}}}"))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'diversity': 0                                                             | i0 i1 i2 i3
            'filter': {'attributes__brand': 'b1'}                                      | i1 i4 i7 i10
            'one_per_group': true                                                      | i0 i2 i4 i6
            'pins': [{'item_id': 'i20', 'position': 2}]                                | i0 i20 i1 i2
            'pins': [{'item_id': 'i1', 'position': 1}], 'one_per_group': true          | i1 i2 i4 i6
            'pins': [{'item_id': 'i20', 'position': 1}], 'filter': {'attributes__price__lt': 9} | i0 i1 i2 i3
            'boosts': [{'filter': {'item_id': 'i29'}, 'factor': 1000}]                 | i29 i0 i1 i2
            'boosts': [{'filter': {'attributes__brand': 'b0'}, 'factor': 0.01}]        | i1 i2 i4 i5
            'boosts': [{'filter': {'item_id': 'i29'}, 'factor': 1000, 'from': '2031-01-01T00:00:00Z'}] | i0 i1 i2 i3
            'quotas': [{'filter': {'attributes__price__gte': 25}, 'at_least': 2}]      | i0 i1 i25 i26
            'quotas': [{'attribute': 'group_id', 'at_most': 1}]                        | i0 i2 i4 i6
            'quotas': [{'attribute': 'brand', 'at_most': 1}]                           | i0 i1 i2 i3
            'explore': 0.5                                                             | i0 i1 i29 i2
            """)
    void eachRuleGivesItsPage(String rules, String page) {
        assertThat(popular(rules)).isEqualTo(page);
    }

    @Test
    void whatWasSeenIsLeftOutWithItsVariantsUnlessTheScenarioNamesTheEvents() {
        did("view", "i0", 1);
        did("purchase", "i2", 5);
        did("purchase", "i3", 40);

        assertThat(popular("'diversity': 0")).isEqualTo("i1 i4 i5 i6");
        assertThat(popular("'one_per_group': true")).isEqualTo("i4 i6 i8 i10");
        assertThat(popular("'exclude_events': {'purchase': '30d'}")).isEqualTo("i0 i1 i3 i4");
    }

    @Test
    void anItemRestsAfterItWasIgnoredAndNotIfItWasClickedSince() {
        for (int day = 1; day <= 2; day++) {
            impressions.add(new Inputs.Impression("i0", daysAgo(day)));
            impressions.add(new Inputs.Impression("i1", daysAgo(day)));
            impressions.add(new Inputs.Impression("i2", daysAgo(day * 5)));
        }
        did("click", "i1", 0);

        assertThat(popular("'exclude_events': {}, 'rotation': {'after_impressions': 2, 'within': '7d'}"))
                .isEqualTo("i1 i2 i3 i4");
    }

    @Test
    void aListHoldsUntilItsFirstExclusionLapsesOrAnItemOnItIsHidden() {
        did("purchase", "i0", 5);
        Footprint footprint = page("{'source': 'popular', 'limit': 2, 'exclude_events': {'purchase': '7d'}}")
                .footprint();

        assertThat(footprint.holdsIn(shop.catalog(), daysAgo(-2) - 1)).isTrue();
        assertThat(footprint.holdsIn(shop.catalog(), daysAgo(-2))).isFalse();
        shop.write("i1", 1, true);
        assertThat(footprint.holdsIn(shop.catalog(), daysAgo(0))).isFalse();
    }

    @Test
    void aFilterReadsTheFirstItemThatTheCallerMaySeeAndTheParameters() {
        shop.write("i3", 3, true);
        itemIds = List.of("unknown", "i3", "i10");
        parameters = Map.of("brand", List.of("b1"));

        assertThat(
                        popular(
                                "'filter': {'attributes__price__gte': {'$item': 'attributes__price'}, 'attributes__brand': {'$param': 'brand'}}"))
                .isEqualTo("i13 i16 i19 i22");
        assertThatThrownBy(() -> popular("'filter': {'title': {'$param': 'word'}}"))
                .hasMessageContaining("param.word");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'diversity': 0",
                "'diversity': 0.5",
                "'pins': [{'item_id': 'i9', 'position': 7}]",
                "'profile': 'classic'"
            })
    void pagesHoldEveryItemOnceWithTheRejectedAndTheUnscoredAmongThem(String rules) {
        did("like", "i0", 1);
        did("dislike", "i1", 1);
        shop.write("new", 99, false);

        List<String> all = new ArrayList<>();
        for (boolean more = true; more; ) {
            ExplainedPage page = page("{'limit': 4, 'exclude_events': {}, " + rules + "}");
            all.addAll(ids(page));
            more = page.nextCursor() != null;
            cursor = more ? Cursor.parseCounted(page.nextCursor()) : Cursor.START;
        }

        assertThat(all).hasSize(SmallShop.ITEMS + 1).doesNotHaveDuplicates().contains("i1", "new");
    }

    @Test
    void aProductWithMoreVariantsThanTheShortlistHoldsStillLeavesAFullPage() {
        for (int number = 2; number < 24; number++) {
            shop.write("i" + number, 0, false);
        }

        assertThat(popular("'one_per_group': true")).isEqualTo("i0 i24 i26 i28");
    }

    /** The attribute is spoilt in place, so that no reader could get past it. */
    @Test
    void noRuleAndNoCardReadsAnItemsOtherAttributes() {
        for (int number = 0; number < 6; number++) {
            ObjectNode attributes = JsonNodeFactory.instance.objectNode();
            attributes.putObject("specs").put("manual", "#".repeat(2_000)).put("size", 1);
            shop.apply(
                    new Item(
                            "i" + number,
                            "w" + number,
                            List.of("g" + number),
                            List.of("t"),
                            attributes.put("price", number),
                            false),
                    false);
            byte[] json = shop.catalog().card(number).json();
            IntStream.range(0, json.length)
                    .filter(at -> json[at] == '#')
                    .forEach(at -> json[at] = at % 2 == 0 ? (byte) '"' : (byte) '}');
        }
        shop.publish();
        itemIds = List.of("i0");

        ExplainedPage page = page("""
                {'source': 'similar', 'limit': 2, 'attributes': ['price'], 'one_per_group': true,
                 'filter': {'attributes__specs__size__exact': {'$item': 'attributes__specs__size'}, 'tags': 't'},
                 'boosts': [{'filter': {'attributes__price__gt': 4}, 'factor': 1000},
                            {'filter': {'attributes__price__gt': {'$now': '1d'}}, 'factor': 2}],
                 'quotas': [{'attribute': 'price', 'at_most': 1}, {'attribute': 'tags', 'at_most': 2}]}""");

        assertThat(PageWriter.write(page).json().toString()).contains("\"attributes\":{\"price\":5}");
        assertThat(ids(page("{'source': 'together', 'complements': true, 'filter': {'item_id': 'i0'}}")))
                .isEmpty();
    }

    @Test
    void namedItemsAreAllListedAndThoseNotOnOfferComeLast() {
        did("like", "i0", 1);
        shop.write("i5", 5, true);
        List<String> named = List.of("unknown", "i5", "i20", "i0", "i20");
        Rules rules = Rules.top(named.size(), Profile.DEFAULT, Rules.Scope.NAMED, Optional.empty());

        ExplainedPage page = page(Query.plain(SHOPPER, "ann", named, rules, Cursor.START));

        assertThat(ids(page))
                .containsExactlyInAnyOrder("i0", "i20", "unknown", "i5")
                .endsWith("unknown", "i5");
        assertThat(page.entries().get(3).reason()).isEqualTo("Not on offer");
        assertThat(page.nextCursor()).isNull();
    }
}
