package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeRole;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.search.Facet;
import dev.kindred.shared.Problem;
import dev.kindred.shared.async.InTurn;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** What a query must bring for some rules: an item, usable parameters, and a caller who may see the attributes. */
final class Preconditions {

    private final Models models;
    private final BiFunction<Query, List<String>, Future<Void>> requireItems;

    Preconditions(Models models, BiFunction<Query, List<String>, Future<Void>> requireItems) {
        this.models = models;
        this.requireItems = requireItems;
    }

    /** Fails with the caller's mistake. Parameters are checked later, when they are bound. */
    Future<Void> require(Query query, Rules rules) {
        if (rules.source().isOwn() && query.concealsUser()) {
            throw Problem.forbidden("this list is the user's own history, which only an admin may preview for others");
        }
        if (!query.search().facets().isEmpty()) {
            models.attributes()
                    .requireVisible(
                            "facets", query.search().facets().stream().flatMap(Facet::attribute), query.clearance());
        }
        if (query.scenario().isPlain()) {
            requireCallersOwnRules(rules, query.clearance());
            return Future.succeededFuture();
        }
        // A stored filter may read private attributes, but a parameter would let the caller probe them.
        models.attributes()
                .requireVisible(
                        "a parameter of this scenario",
                        rules.openFilters().flatMap(FilterTemplate::probedAttributes),
                        query.clearance());
        return rules.needsItem() ? requireItem(query) : Future.succeededFuture();
    }

    /** A query that only some variants can serve takes no part, or those would get users that the others lose. */
    Future<Boolean> metForAll(Query query, Scenario.Trial trial) {
        Instant now = models.clock().instant();
        return InTurn.run(trial.variants(), variant -> {
                    variant.rules()
                            .filters(boost -> boost.appliesAt(now))
                            .forEach(filter ->
                                    filter.checkParameters(() -> itemOnPage(query, filter), query.parameters()));
                    return require(query, variant.rules());
                })
                .map(true)
                .recover(failure ->
                        failure instanceof Problem ? Future.succeededFuture(false) : Future.failedFuture(failure));
    }

    private void requireCallersOwnRules(Rules rules, Visibility clearance) {
        AttributeSettings attributes = models.attributes();
        rules.restrictions()
                .filter()
                .ifPresent(filter -> attributes.requireVisible("filter", filter.attributes(), clearance));
        // A list may use these roles for anyone, unless their attributes were made private.
        Visibility forRoles = clearance == Visibility.PUBLIC ? Visibility.USERS : clearance;
        if (rules.onePerGroup()) {
            attributes.requireVisible("one_per_group", attributes.named(AttributeRole.GROUP).stream(), forRoles);
        }
        if (rules.source() == Source.LATEST) {
            attributes.requireVisible(
                    "the order by date", attributes.named(AttributeRole.PUBLISHED).stream(), forRoles);
        }
    }

    /** Of several items, unknown ones are passed over. */
    private Future<Void> requireItem(Query query) {
        if (query.itemIds().isEmpty()) {
            throw Problem.invalid("item_id", "is required by this scenario");
        }
        if (query.keyFilter().isPresent()) {
            KeyItems.requireAny(query, models);
            return Future.succeededFuture();
        }
        LiveCatalog catalog = models.current();
        return query.itemIds().stream()
                        .anyMatch(itemId -> catalog.indexBelow(Integer.MAX_VALUE, itemId) != IdTable.ABSENT)
                ? Future.succeededFuture()
                : requireItems.apply(query, query.itemIds().subList(0, 1));
    }

    private Optional<Item> itemOnPage(Query query, FilterTemplate filter) {
        LiveCatalog catalog = models.current();
        return Arrays.stream(catalog.indexesBelow(Integer.MAX_VALUE, query.itemIds()))
                .filter(item -> item != IdTable.ABSENT && KeyItems.has(query, catalog, item, models.clock()))
                .mapToObj(item -> catalog.json(item).part(FieldPath.all(filter.itemPaths())))
                .findFirst();
    }
}
