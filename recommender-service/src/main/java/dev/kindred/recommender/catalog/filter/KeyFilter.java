package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.recommender.catalog.ItemCondition;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.json.Json;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The items that a key and its visitors are confined to. Two are equal if their texts are, which is quick to tell. */
@Internal
public final class KeyFilter implements ItemCondition {
    private static final int MAX_LENGTH = 8_192;
    /** As many as there can be keys, and some that edits have left behind. */
    private static final int MOST_REMEMBERED = 1_200;

    private static final List<String> REFERENCES = List.of("$param", "$item", "$user");

    private static final Cache<String, KeyFilter> PARSED = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_REMEMBERED)
            .build();

    private final String json;
    private final Filter filter;

    private KeyFilter(String json) {
        this.json = json;
        this.filter = Filter.parse(json);
    }

    /** Empty for a caller who has none. */
    public static Optional<KeyFilter> of(Verdict caller) {
        String json = caller.filter();
        return json == null ? Optional.empty() : Optional.of(PARSED.get(json, KeyFilter::new));
    }

    public static ItemCondition itemsOf(Verdict caller) {
        return of(caller).map(ItemCondition.class::cast).orElse(ANY);
    }

    /** For a route on which no filter can hold. */
    public static void refuse(Verdict caller, String reason) {
        if (caller.filter() != null) {
            throw Problem.forbidden("a key with a filter may not call this route, " + reason);
        }
    }

    /** Refuses what cannot be a key's filter. */
    public static void check(JsonNode json) {
        if (Json.writeString(json).length() > MAX_LENGTH) {
            throw refusal("is longer than " + MAX_LENGTH + " characters");
        }
        for (String reference : REFERENCES) {
            if (json.findValue(reference) != null) {
                throw refusal("cannot hold a " + reference + ", since a key's filter is the same for every request");
            }
        }
        // Lists know an item's state less exactly than the database does, so the two would disagree on what the key
        // has.
        if (FilterFields.leaves(Filter.parse(json)).anyMatch(Hidden.class::isInstance)) {
            throw refusal("cannot ask whether an item is hidden, blocked or withheld; no list holds such items anyway");
        }
    }

    private static Problem refusal(String cause) {
        return new Problem(400, "invalid_filter", "filter " + cause);
    }

    public Filter filter() {
        return filter;
    }

    @Override
    public String sql(Tuple parameters) {
        return filter.sql(new Bindings(parameters));
    }

    /** What passes both, at this time in epoch milliseconds. */
    public Filter and(Filter other, long now) {
        return Logic.all(List.of(FilterTimes.at(filter, now), other));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyFilter that && json.equals(that.json);
    }

    @Override
    public int hashCode() {
        return json.hashCode();
    }

    @Override
    public String toString() {
        return json;
    }
}
