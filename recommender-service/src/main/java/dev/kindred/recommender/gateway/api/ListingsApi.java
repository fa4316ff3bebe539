package dev.kindred.recommender.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterFields;
import dev.kindred.recommender.catalog.filter.FilterTimes;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.catalog.listing.ListPage;
import dev.kindred.recommender.catalog.listing.ListQuery;
import dev.kindred.recommender.catalog.listing.Listings;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Limits;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Browsing and searching the catalogue. */
public final class ListingsApi implements Api {
    private static final int DEFAULT_ITEMS = 50;

    private final Listings listings;

    private final Supplier<AttributeSettings> attributes;
    private final Clock clock;

    /** @deprecated Knows only the default attribute settings. */
    @Deprecated
    public ListingsApi(Listings listings) {
        this(listings, () -> AttributeSettings.DEFAULTS, Clock.systemUTC());
    }

    @Internal
    public ListingsApi(Listings listings, Supplier<AttributeSettings> attributes, Clock clock) {
        this.clock = clock;
        this.listings = listings;
        this.attributes = attributes;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                listing("/items", DEFAULT_ITEMS, listings::items),
                listing("/genres", Limits.PAGE_ENTRIES, (query, withheld) -> listings.genres(query)));
    }

    @Override
    public String description() {
        return "listings";
    }

    private Route listing(String path, int defaultLimit, BiFunction<ListQuery, Set<String>, Future<ListPage>> lister) {
        return Route.get(path, Policy.AUTHENTICATED, request -> {
                    ListQuery query = query(request, defaultLimit);
                    AttributeSettings settings = attributes.get();
                    Visibility clearance = Visibility.clearanceOf(request.identity());
                    settings.requireVisible("filter", FilterFields.attributes(query.filter()), clearance);
                    settings.requireVisible("order_by", query.sortedAttributes(), clearance);
                    // Only now, since the key's filter may read attributes that its requests may not.
                    ListQuery confined = KeyFilter.of(request.verdict())
                            .map(own -> query.with(own.and(query.filter(), clock.millis())))
                            .orElse(query);
                    Future<ListPage> page = lister.apply(confined, settings.withheldFrom(clearance));
                    return clearance == Visibility.PUBLIC
                            ? page.compose(found -> Vertx.currentContext()
                                    .executeBlocking(() -> Reply.json(onlyPublic(found, settings)), false))
                            : page.map(Reply::json);
                })
                .taking("filter", "q", "order_by", "fields", "limit", "cursor", "count");
    }

    /** The database withholds attributes by name, but one that no setting names is not public either. */
    private static ListPage onlyPublic(ListPage page, AttributeSettings settings) {
        List<RawValue> entries = new ArrayList<>();
        for (RawValue written : page.items()) {
            JsonNode entry = Json.readOwn(written.rawValue().toString().getBytes(UTF_8), JsonNode.class);
            if (entry.get("attributes") instanceof ObjectNode attributes) {
                attributes.properties().removeIf(each -> settings.visibilityOf(each.getKey()) != Visibility.PUBLIC);
            }
            entries.add(new RawValue(Json.writeString(entry)));
        }
        return new ListPage(entries, page.nextCursor(), page.count());
    }

    private ListQuery query(Request request, int defaultLimit) {
        Parameters given = request.query();
        return new ListQuery(
                FilterTimes.at(given.text("filter").map(Filter::parse).orElse(Filter.ALL), clock.millis()),
                given.text("q"),
                names(given, "order_by"),
                names(given, "fields"),
                given.limit(defaultLimit),
                given.text("cursor"),
                given.flag("count"),
                request.identity().mayInspect());
    }

    /** Comma-separated or repeated, since generated clients send lists either way. */
    private static List<String> names(Parameters given, String parameter) {
        return given.all(parameter).stream()
                .flatMap(value -> Values.list(value).stream())
                .toList();
    }
}
