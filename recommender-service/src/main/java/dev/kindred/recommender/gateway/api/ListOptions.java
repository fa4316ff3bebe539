package dev.kindred.recommender.gateway.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.gateway.http.Limits;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.recommend.ListQuery;
import dev.kindred.recommender.recommend.Served;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.user.Facts;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.json.Ids;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The options that every kind of list takes, as a query string or as part of a body. */
public final class ListOptions {
    /** The options that a scenario keeps in its own definition. */
    static final List<String> RULES = List.of(
            "profile",
            "genre",
            "exclude_genre",
            "exclude",
            "filter",
            "diversity",
            "include_seen",
            "one_per_group",
            "fill");

    private static final int DEFAULT_LIMIT = 5;
    private static final int DEFAULT_RESULTS = 10;
    private static final int MAX_ATTRIBUTES = 100;

    /** The options as a body has them. A class, since a record cannot share its fields with another. */
    @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
    abstract static sealed class Body {
        @Nullable
        Integer limit;

        @Nullable
        String cursor;

        @Nullable
        Profile profile;

        @JsonSetter(contentNulls = Nulls.FAIL)
        @Nullable
        List<String> genre;

        @JsonSetter(contentNulls = Nulls.FAIL)
        @Nullable
        List<String> excludeGenre;

        @JsonSetter(contentNulls = Nulls.FAIL)
        @Ids
        @Nullable
        List<String> exclude;

        @JsonDeserialize(using = FilterText.class)
        @Nullable
        String filter;

        @Nullable
        Double diversity;

        @Nullable
        Boolean includeSeen;

        @Nullable
        Boolean onePerGroup;

        @Nullable
        Boolean fill;

        @Nullable
        ObjectNode context;

        @JsonSetter(contentNulls = Nulls.FAIL)
        @Nullable
        List<String> attributes;
    }

    /** The body of POST /recommend. */
    static final class Visit extends Body {
        final List<String> history;

        @JsonCreator
        Visit(
                @JsonProperty("history") @JsonSetter(nulls = Nulls.FAIL, contentNulls = Nulls.FAIL) @Ids
                        List<String> history) {
            this.history = history;
        }
    }

    /** The body of POST /together. */
    static final class Basket extends Body {
        final List<String> itemIds;

        @JsonCreator
        Basket(
                @JsonProperty("item_ids") @JsonSetter(nulls = Nulls.FAIL, contentNulls = Nulls.FAIL) @Ids
                        List<String> itemIds) {
            this.itemIds = itemIds;
        }
    }

    /** Keeps a filter as text until its size is known: as a tree, 10 MiB of JSON would take thirty times that. */
    static final class FilterText extends JsonDeserializer<String> {
        @Override
        public String deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            StringWriter text = new StringWriter();
            try (JsonGenerator copy = new JsonFactory().createGenerator(text)) {
                copy.copyCurrentStructureExact(parser);
            }
            if (text.getBuffer().length() > Limits.REQUEST_LINE_BYTES) {
                throw Problem.tooLarge("filter is longer than " + Limits.REQUEST_LINE_BYTES + " characters");
            }
            return text.toString();
        }
    }

    private ListOptions() {}

    /** The route, taking all these options but the cursor. */
    public static Route takenBy(Route route) {
        return route.taking("limit", "context.*").taking(RULES.toArray(String[]::new));
    }

    /** The list that a query string asks for. */
    @Internal
    public static Query query(Source source, @Nullable String userId, List<String> itemIds, Request request) {
        Rules rules = rules(source, request.query());
        Cursor cursor = request.query().text("cursor").map(Cursor::parse).orElse(Cursor.START);
        Query query =
                Query.plain(request.identity(), userId, itemIds, rules, cursor).within(request.verdict());
        // A key acts as a service here, but may not read attributes, which a filter of its own would find out.
        if (request.verdict().identity().kind() == Identity.Kind.KEY
                && query.scenario().filtersByUser()) {
            throw Problem.forbidden("a key's filter cannot hold a $user; put the rule into a scenario");
        }
        return query.with(context(request.query()));
    }

    static Query query(Source source, List<String> itemIds, Body body, Request request) {
        Rules rules = rules(source, body);
        Cursor cursor = body.cursor == null ? Cursor.START : Cursor.parse(body.cursor);
        return Query.plain(request.identity(), null, itemIds, rules, cursor)
                .within(request.verdict())
                .with(Facts.ofBody(body.context));
    }

    static UserContext context(Parameters query) {
        return Facts.ofParameters(query.startingWith("context."));
    }

    static Optional<List<String>> attributes(Parameters query) {
        List<String> given = query.all("attributes");
        return given.isEmpty() ? Optional.empty() : attributes(Values.list(String.join(",", given)));
    }

    static Optional<List<String>> attributes(@Nullable List<String> names) {
        if (names != null && names.size() > MAX_ATTRIBUTES) {
            throw Json.tooMany("attributes", names.size(), MAX_ATTRIBUTES);
        }
        return Optional.ofNullable(names).map(given -> List.copyOf(new TreeSet<>(ids("attributes", given))));
    }

    /** @deprecated see {@link #query} */
    @Deprecated
    public static ListQuery from(Parameters query) {
        Rules rules = rules(Source.FOR_YOU, query);
        Rules.Restrictions restrictions = rules.restrictions();
        return new ListQuery(
                rules.profile(),
                rules.limit(),
                restrictions.genres(),
                restrictions.excludedGenres(),
                restrictions.excluded(),
                query.text("filter").map(Filter::parse).orElse(null),
                rules.diversity(),
                restrictions.scope() == Rules.Scope.ALL,
                query.text("cursor").map(Served::parse).orElse(Served.NOTHING));
    }

    private static Rules rules(Source source, Parameters query) {
        return new Rules(
                source,
                query.limit(source == Source.SEARCH ? DEFAULT_RESULTS : DEFAULT_LIMIT),
                query.choice("profile", Profile.class).orElse(Profile.DEFAULT),
                attributes(query),
                Rules.Restrictions.ofPlainList(
                                query.text("filter")
                                        .map(FilterTemplate::ofRequest)
                                        .orElse(null),
                                genres("genre", query.all("genre")),
                                genres("exclude_genre", query.all("exclude_genre")),
                                ids("exclude", query.all("exclude")),
                                Rules.Scope.of(query.flag("include_seen")))
                        .filling(query.text("fill").isEmpty() || query.flag("fill")),
                query.flag("one_per_group"),
                diversity(query.parsed("diversity", Values::number).orElse(0.0)),
                Rules.Placement.NONE);
    }

    private static Rules rules(Source source, Body body) {
        int limit = requireNonNullElse(body.limit, DEFAULT_LIMIT);
        if (limit < 1 || limit > Limits.PAGE_ENTRIES) {
            throw Problem.invalid(
                    "limit", "must be a whole number from 1 to " + Limits.PAGE_ENTRIES + ", not " + limit);
        }
        return new Rules(
                source,
                limit,
                requireNonNullElse(body.profile, Profile.DEFAULT),
                attributes(body.attributes),
                Rules.Restrictions.ofPlainList(
                                body.filter == null ? null : FilterTemplate.ofRequest(body.filter),
                                genres("genre", requireNonNullElse(body.genre, List.of())),
                                genres("exclude_genre", requireNonNullElse(body.excludeGenre, List.of())),
                                ids("exclude", requireNonNullElse(body.exclude, List.of())),
                                Rules.Scope.of(Boolean.TRUE.equals(body.includeSeen)))
                        .filling(!Boolean.FALSE.equals(body.fill)),
                Boolean.TRUE.equals(body.onePerGroup),
                diversity(requireNonNullElse(body.diversity, 0.0)),
                Rules.Placement.NONE);
    }

    static List<String> batch(String field, List<String> entries) {
        if (entries.size() > Limits.BATCH_ENTRIES) {
            throw Json.tooMany(field, entries.size(), Limits.BATCH_ENTRIES);
        }
        return entries;
    }

    private static Set<String> genres(String field, List<String> names) {
        return names.isEmpty()
                ? Set.of()
                : ids(field, names).stream().map(Item::fold).collect(Collectors.toUnmodifiableSet());
    }

    private static Set<String> ids(String field, List<String> ids) {
        batch(field, ids).forEach(id -> Text.requireId(field, id));
        return ids.isEmpty() ? Set.of() : Set.copyOf(ids);
    }

    private static double diversity(double value) {
        if (value < 0 || value > 1) {
            throw Problem.invalid("diversity", "must be a number from 0 to 1, not " + value);
        }
        return value;
    }
}
