package dev.kindred.recommender.recommend.query;

import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.load.Share;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One call for a list: who asks, about what, and under which rules.
 *
 * @param share whose part of the queues the work takes
 * @param userId null for a list that is for nobody
 * @param itemIds the item on the page, a basket, or a history with the oldest first
 * @param parameters the values for the scenario's filters
 * @param limit in place of the scenario's
 * @param attributes to add to the scenario's
 * @param context what the request says of whoever asks
 * @param keyFilter of the caller's key: the list neither holds nor names any other item
 */
@Internal
public record Query(
        Identity caller,
        Share share,
        @Nullable String userId,
        List<String> itemIds,
        Map<String, List<String>> parameters,
        Scenario scenario,
        Optional<Integer> limit,
        Cursor cursor,
        Optional<List<String>> attributes,
        UserContext context,
        Search search,
        Optional<KeyFilter> keyFilter) {

    /** Stands for the program that embeds Kindred. */
    public static final Identity TRUSTED = new Identity(Identity.Kind.SERVICE, "", Set.of());

    /** For a caller who is not confined to some items. */
    public Query(
            Identity caller,
            Share share,
            @Nullable String userId,
            List<String> itemIds,
            Map<String, List<String>> parameters,
            Scenario scenario,
            Optional<Integer> limit,
            Cursor cursor,
            Optional<List<String>> attributes,
            UserContext context,
            Search search) {
        this(
                caller,
                share,
                userId,
                itemIds,
                parameters,
                scenario,
                limit,
                cursor,
                attributes,
                context,
                search,
                Optional.empty());
    }

    /** For a list whose rules come with the request. */
    public static Query plain(
            Identity caller, @Nullable String userId, List<String> itemIds, Rules rules, Cursor cursor) {
        return new Query(
                caller,
                Share.of(caller),
                userId,
                itemIds,
                Map.of(),
                Scenario.plain(rules),
                Optional.empty(),
                cursor,
                Optional.empty(),
                UserContext.NONE,
                Search.NONE);
    }

    /** A context that no source would read is left out, so that it does not split the cache. */
    public Query with(UserContext given) {
        return given.equals(UserContext.NONE)
                        || scenario.allRules().noneMatch(rules -> rules.source().readsContext())
                ? this
                : new Query(
                        caller,
                        share,
                        userId,
                        itemIds,
                        parameters,
                        scenario,
                        limit,
                        cursor,
                        attributes,
                        given,
                        search,
                        keyFilter);
    }

    /** A list of another source ignores it, as the other rows of a page of results do. */
    public Query with(Search given) {
        return scenario.searches()
                ? new Query(
                        caller,
                        share,
                        userId,
                        itemIds,
                        parameters,
                        scenario,
                        limit,
                        cursor,
                        attributes,
                        context,
                        given,
                        keyFilter)
                : this;
    }

    /** Confined by the filter of the caller's key, if there is one. Every route that is open to keys must call it. */
    public Query within(Verdict asking) {
        Optional<KeyFilter> filter = KeyFilter.of(asking);
        return filter.isEmpty()
                ? this
                : new Query(
                        caller,
                        share,
                        userId,
                        itemIds,
                        parameters,
                        scenario,
                        limit,
                        cursor,
                        attributes,
                        context,
                        search,
                        filter);
    }

    public Query about(@Nullable String otherUser, List<String> otherItems) {
        return new Query(
                caller,
                share,
                otherUser,
                otherItems,
                parameters,
                scenario,
                limit,
                cursor,
                attributes,
                context,
                search,
                keyFilter);
    }

    public Query limitedTo(int items) {
        return new Query(
                caller,
                share,
                userId,
                itemIds,
                parameters,
                scenario,
                Optional.of(items),
                cursor,
                attributes,
                context,
                search,
                keyFilter);
    }

    /** The same question, asked by a caller who may see every attribute, for another user or for nobody. */
    public Query trustedFor(@Nullable String other) {
        return new Query(
                TRUSTED,
                Share.OWN,
                other,
                itemIds,
                parameters,
                scenario,
                limit,
                cursor,
                attributes,
                context,
                search,
                keyFilter);
    }

    /** The lists of stored scenarios are, unless they search, and of the plain ones a user's own recommendations. */
    public boolean isCached() {
        Rules rules = scenario.rules();
        boolean recommends =
                rules.source() == Source.FOR_YOU && rules.restrictions().scope() != Rules.Scope.NAMED;
        return (scenario.isStored() && !scenario.searches()) || (scenario.isPlain() && userId != null && recommends);
    }

    /**
     * Whether an editor or a viewer tries a preview or a search as another user. The answer must then show neither that user's
     * attributes nor their events. Such lists are never cached.
     */
    public boolean concealsUser() {
        return userId != null
                && !caller.mayActFor(userId)
                && caller.isStaff()
                && (scenario.isPlain() ? scenario.searches() : !scenario.isStored());
    }

    /** The most guarded attributes that the caller may see. */
    public Visibility clearance() {
        return Visibility.clearanceOf(caller);
    }
}
