package dev.kindred.recommender.recommend;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.FittedShop;
import dev.kindred.recommender.queries.Lessons;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.retrieve.FilterCache;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.recommend.write.SearchSummary;
import dev.kindred.recommender.scenario.WrittenRules;
import dev.kindred.recommender.search.Facet;
import dev.kindred.recommender.search.Searcher;
import dev.kindred.recommender.search.index.IndexSnapshot;
import dev.kindred.recommender.search.index.ItemIndex;
import dev.kindred.recommender.search.text.Language;
import dev.kindred.recommender.search.text.Thesaurus;
import dev.kindred.recommender.search.text.Wording;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Identity;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Searches a catalogue through the stages after loading, without a server. */
final class SearchedShop {
    static final Identity STRANGER = new Identity(Identity.Kind.BROWSER_KEY, "key", Set.of());

    private static final Instant NOW = Instant.parse("2030-06-01T00:00:00Z");

    private final Wording wording;
    private final ItemIndex index;
    private final FilterCache filters = new FilterCache();

    FittedShop shop;
    IndexSnapshot snapshot;
    AttributeSettings settings = AttributeSettings.DEFAULTS;
    Thesaurus thesaurus = Thesaurus.EMPTY;
    Lessons lessons = Lessons.NONE;
    Identity caller = Query.TRUSTED;
    Cursor cursor = Cursor.START;
    List<String> liked = List.of();
    Rules rules = WrittenRules.read("{'source': 'search'}");

    SearchedShop(Language language, List<Item> items, List<int[]> likes) throws IOException {
        wording = new Wording(language);
        index = new ItemIndex(wording);
        shop = new FittedShop(items, likes, 1);
        follow();
    }

    static SearchedShop ofTitles(Language language, String... titles) throws IOException {
        List<Item> items = IntStream.range(0, titles.length)
                .mapToObj(i -> item("i" + i, titles[i], "{}"))
                .toList();
        return new SearchedShop(language, items, List.of());
    }

    static Item item(String itemId, String title, String attributes, String... genres) {
        return new Item(
                itemId,
                title,
                List.of(genres),
                List.of(),
                Json.read(attributes.replace('\'', '"'), ObjectNode.class),
                false);
    }

    void follow() throws IOException {
        snapshot = index.follow(shop.catalog(), settings);
    }

    void synonyms(String... words) {
        thesaurus = Thesaurus.of(List.of(List.of(words)), wording);
    }

    void rules(String more) {
        rules = WrittenRules.read("{'source': 'search', " + more + "}");
    }

    ExplainedPage page(Search search) {
        Query query = new Query(
                caller,
                Share.OWN,
                "ann",
                List.of(),
                Map.of(),
                new Scenario(1, rules, Optional.empty()),
                Optional.empty(),
                cursor,
                Optional.empty(),
                UserContext.NONE,
                search);
        Inputs inputs = new Inputs(
                query,
                rules,
                Optional.empty(),
                Optional.of(liked.stream()
                        .map(itemId -> new EventReader.Stored(itemId, "like", null, null, 1, null))
                        .toList()),
                Optional.of(UserAttributes.NONE),
                Optional.of(List.of()),
                catalog -> Stream.empty(),
                EventReader.at(NOW, EventTypes.BUILT_IN, RatingScale.DEFAULT),
                settings,
                NOW,
                Optional.of(new Searcher(snapshot, wording, thesaurus, lessons)).filter(any -> search.hasText()));
        filters.prepare(inputs, shop.catalog());
        return ListPipeline.page(inputs, new CatalogView(shop.catalog(), filters));
    }

    ExplainedPage search(String text, String... facets) {
        return page(new Search(text, Stream.of(facets).map(Facet::new).toList(), Search.Purpose.RESULTS));
    }

    ExplainedPage suggest(String text) {
        return page(new Search(text, List.of(), Search.Purpose.SUGGESTIONS));
    }

    List<String> suggestions(String text) {
        return head(suggest(text)).suggestions();
    }

    List<SearchSummary.Match> matches(String text) {
        return page(new Search(text, List.of(), Search.Purpose.EXPLANATION))
                .search()
                .orElseThrow()
                .matches();
    }

    List<String> titles(String text) {
        return search(text).entries().stream()
                .map(entry -> entry.card().item().title())
                .toList();
    }

    List<String> ids(String text) {
        return search(text).search().orElseThrow().itemIds();
    }

    static SearchSummary.Head head(ExplainedPage page) {
        return page.search().orElseThrow().head();
    }
}
