package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.search.Searcher;
import dev.kindred.recommender.user.Facts;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All that a list needs of the database. The later stages are plain computation.
 *
 * @param rules the variant's, or else the scenario's own
 * @param events the user's, in no order; empty if the database was away
 * @param user the user's stored attributes; empty if the database was away
 * @param impressions newest first, as far as the rules need them; empty if the database was away
 * @param newItems those that the rules may explore, newest first
 * @param searcher only for a search with a text
 */
@Internal
public record Inputs(
        Query query,
        Rules rules,
        Optional<Assignments.Assignment> assignment,
        Optional<List<EventReader.Stored>> events,
        Optional<UserAttributes> user,
        Optional<List<Impression>> impressions,
        Function<LiveCatalog, Stream<NewItems.Tried>> newItems,
        EventReader eventReader,
        AttributeSettings attributes,
        Instant now,
        Optional<Searcher> searcher) {

    /** An item that the user was shown, at epoch milliseconds. */
    public record Impression(String itemId, long time) {}

    /** For a plain list, whose caller has read the user itself. */
    public static Inputs given(Query query, StoredUser user, Models models, RatingScale scale) {
        return new Inputs(
                query,
                query.scenario().rules(),
                Optional.empty(),
                Optional.of(user.events()),
                Optional.of(user.attributes()),
                Optional.of(List.of()),
                catalog -> Stream.empty(),
                models.eventReader(scale),
                models.attributes(),
                models.clock().instant(),
                Optional.empty());
    }

    public Inputs with(Searcher ready) {
        return new Inputs(
                query,
                rules,
                assignment,
                events,
                user,
                impressions,
                newItems,
                eventReader,
                attributes,
                now,
                Optional.of(ready));
    }

    /** Those of the rules, and that of the caller's key. */
    public List<FilterTemplate> filters() {
        Optional<KeyFilter> own = query.keyFilter();
        return own.isEmpty()
                ? rules.filters()
                : Stream.concat(
                                rules.filters().stream(),
                                Stream.of(FilterTemplate.fixed(own.get().filter())))
                        .toList();
    }

    public int limit() {
        return query.limit().orElse(rules.limit());
    }

    /** The user's attributes, with the request's context laid over them. */
    public UserContext context() {
        return user.isEmpty() ? query.context() : Facts.over(user.get().asContext(), query.context());
    }

    /** Whether anything could not be read. */
    public boolean degraded() {
        boolean guessed = assignment.isPresent() && assignment.get().basis() == Assignments.Basis.GUESSED;
        return guessed || events.isEmpty() || impressions.isEmpty();
    }
}
