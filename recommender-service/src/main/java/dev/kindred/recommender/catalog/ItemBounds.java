package dev.kindred.recommender.catalog;

import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;

/** Holds a transaction's writes to a key's filter. Without one, it asks the database nothing. */
record ItemBounds(ItemCondition filter) {
    /** Those of the ids that the writer may know of. */
    Future<String[]> among(Sql transaction, Collection<String> itemIds) {
        return filter.equals(ItemCondition.ANY)
                ? Future.succeededFuture(itemIds.toArray(String[]::new))
                : select(transaction, itemIds, "(%s)").map(own -> own.toArray(String[]::new));
    }

    /** Fails unless each item passes the filter both before and after the write. */
    <T> Future<T> around(Sql transaction, ItemBatch batch, Supplier<Future<T>> write) {
        if (filter.equals(ItemCondition.ANY)) {
            return write.get();
        }
        return requireInside(transaction, batch, "is taken by an item outside this key's filter")
                .compose(allowed -> write.get())
                .compose(written -> requireInside(transaction, batch, "would be outside this key's filter")
                        .map(written));
    }

    /** An id that only events have named is nobody's yet. */
    private Future<Void> requireInside(Sql transaction, ItemBatch batch, String cause) {
        return select(transaction, batch.itemIds(), ItemRows.LISTED + " AND (%s) IS NOT TRUE")
                .compose(outside -> outside.isEmpty()
                        ? Future.succeededFuture()
                        : Future.failedFuture(Problem.forbidden(
                                "item_id " + Text.quote(outside.get(0)) + " " + cause + ", so nothing was written")));
    }

    /** @param condition with a place for the filter */
    private Future<List<String>> select(Sql transaction, Collection<String> itemIds, String condition) {
        Tuple values = Tuple.of(itemIds.toArray(String[]::new));
        String statement = "SELECT item_id FROM items WHERE item_id = ANY ($1::text[]) AND NOT deleted AND "
                + condition.formatted(filter.sql(values));
        return transaction.list(statement, values, row -> row.getString(0));
    }
}
