package dev.kindred.recommender.catalog;

import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Item writes that commit together. No other item write runs meanwhile, so what it reads stays true. Each write gives
 * the number of items that it changed, and one that changes none takes no revision.
 */
@Internal
public final class ItemTransaction {
    /** A whole item that is written as hidden while it is missing only repeats what was read, and stays missing. */
    private static final String PUT = ItemWrites.merge("""
            SELECT item_id COLLATE "C" AS item_id, true AS has_title, title, genres, tags,
                   true AS replaces_attributes, attributes, '{}'::text[] AS emptied,
                   CASE WHEN NOT repeats THEN hidden END AS hidden, repeats AS missing
            FROM jsonb_to_recordset($1::text::jsonb)
                     AS whole (item_id text, title text, genres text[], tags text[], attributes jsonb, hidden boolean),
                 LATERAL (SELECT hidden AND coalesce((SELECT missing FROM items WHERE items.item_id = whole.item_id), false)
                          AS repeats) stored
            """);

    private static final String CHANGE = ItemWrites.merge("""
            SELECT item_id COLLATE "C" AS item_id, has_title, title, genres, tags, replaces_attributes, attributes, emptied,
                   hidden, missing
            FROM jsonb_to_recordset($1::text::jsonb)
                AS part (item_id text, has_title boolean, title text, genres text[], tags text[],
                         replaces_attributes boolean, attributes jsonb, emptied text[], hidden boolean, missing boolean)
            """);

    private static final String DELETE = ItemWrites.delete("item_id = ANY ($1::text[])");
    private static final String BLOCK =
            ItemWrites.update("blocked = $2", "item_id = ANY ($1::text[]) AND blocked <> $2");

    private final Sql sql;
    private final Clock clock;
    private final Function<ItemBatch, Future<?>> check;
    private final GrowthGuard growth;
    private final ItemBounds bounds;

    /** @param check fails if what a batch has written may not be committed */
    ItemTransaction(Sql sql, Clock clock, GrowthGuard growth, ItemBounds bounds, Function<ItemBatch, Future<?>> check) {
        this.sql = sql;
        this.clock = clock;
        this.check = check;
        this.growth = growth;
        this.bounds = bounds;
    }

    /** For the caller's own statements, which commit with the items. */
    public Sql sql() {
        return sql;
    }

    /** The items as their writers gave them: with the regular price during a sale, and hidden only if they said so. */
    public Future<List<Item>> written(Collection<String> itemIds) {
        return bounds.among(sql, itemIds)
                .compose(own -> sql.list(
                        "SELECT " + ItemRows.WRITTEN + " FROM items WHERE item_id = ANY ($1::text[]) AND NOT deleted",
                        Tuple.of(own),
                        ItemRows::read));
    }

    public Future<Integer> put(ItemBatch batch) {
        return store(PUT, batch);
    }

    /**
     * Creates the items that are not there. The caller has checked each result against {@link ItemRules}.
     *
     * @param changes at most one for each item
     */
    public Future<Integer> change(List<ItemChange> changes) {
        return store(CHANGE, ItemBatch.ofChanges(changes));
    }

    /** Passes over the items that are not there. */
    public Future<Integer> delete(Collection<String> itemIds) {
        return bounds.among(sql, itemIds).compose(own -> revise(() -> count(DELETE, Tuple.of(own))));
    }

    /** Passes over the items that are not there. */
    public Future<Integer> block(Collection<String> itemIds, boolean blocked) {
        return bounds.among(sql, itemIds).compose(own -> revise(() -> count(BLOCK, Tuple.of(own, blocked))));
    }

    private Future<Integer> store(String statement, ItemBatch batch) {
        return bounds.around(
                sql,
                batch,
                () -> revise(() -> growth.around(sql, batch, () -> count(statement, Tuple.of(batch.json())))
                        .compose(rows -> check.apply(batch).map(rows))));
    }

    Future<Integer> count(String statement, Tuple parameters) {
        return sql.run(statement, parameters).map(RowSet::rowCount);
    }

    /** Gives the revision back if nothing changed, as it alone would cause a rebuild of the model. */
    Future<Integer> revise(Supplier<Future<Integer>> write) {
        return sql.run("SAVEPOINT revision", Tuple.tuple())
                .compose(saved -> sql.run(
                        "SELECT next_revision($1)", Tuple.of(clock.instant().atOffset(ZoneOffset.UTC))))
                .compose(begun -> write.get())
                .compose(rows -> rows == 0
                        ? sql.run("ROLLBACK TO revision", Tuple.tuple()).map(0)
                        : Future.succeededFuture(rows));
    }
}
