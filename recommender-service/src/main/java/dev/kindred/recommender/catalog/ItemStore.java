package dev.kindred.recommender.catalog;

import dev.kindred.recommender.catalog.attribute.AttributeRole;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.VectorCheck;
import dev.kindred.recommender.change.Changes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads single items, and writes items so that every instance knows of a write before it is acknowledged. */
public final class ItemStore {
    /** Writes wait for each other and for imports, so they get a pool of their own and hold up nothing else. */
    public static final int CONNECTIONS = 2;

    private final Sql reads;
    private final Sql writes;
    private final Changes changes;
    private final Supplier<AttributeSettings> roles;
    private final Clock clock;
    private final GrowthGuard growth;
    private final ItemBounds bounds;

    /** @deprecated it knows only the default attribute settings; the service passes the stored ones */
    @Deprecated
    public ItemStore(Sql reads, Sql writes, Changes changes) {
        this(reads, writes, changes, () -> AttributeSettings.DEFAULTS, Clock.systemUTC());
    }

    @Internal
    public ItemStore(Sql reads, Sql writes, Changes changes, Supplier<AttributeSettings> roles, Clock clock) {
        this.roles = roles;
        this.reads = reads;
        this.writes = writes;
        this.changes = changes;
        this.clock = clock;
        this.growth = new GrowthGuard();
        this.bounds = new ItemBounds(ItemCondition.ANY);
    }

    private ItemStore(ItemStore whole, ItemCondition filter) {
        this.roles = whole.roles;
        this.reads = whole.reads;
        this.writes = whole.writes;
        this.changes = whole.changes;
        this.clock = whole.clock;
        this.growth = whole.growth;
        this.bounds = new ItemBounds(filter);
    }

    /** For a key with a filter: other items are unknown to it, and it refuses to write them. */
    @Internal
    public ItemStore within(ItemCondition filter) {
        return filter.equals(ItemCondition.ANY) ? this : new ItemStore(this, filter);
    }

    /** @deprecated the service calls {@link #find}, which also says why an item is not on offer */
    @Deprecated
    public Future<Item> get(String itemId, boolean seesHidden) {
        return find(itemId, seesHidden).map(StoredItem::item);
    }

    /** Fails with a 404 for an item that is unknown, deleted, or hidden from this caller. */
    @Internal
    public Future<StoredItem> find(String itemId, boolean seesHidden) {
        return find(reads, itemId, seesHidden);
    }

    /** @deprecated the service calls {@link #replace}, which gives the item as it is in force */
    @Deprecated
    public Future<Void> put(Item item) {
        return replace(item).mapEmpty();
    }

    @Internal
    public Future<StoredItem> replace(Item item) {
        return transact(items -> items.put(ItemBatch.of(item)).compose(rows -> find(items.sql(), item.itemId(), true)));
    }

    public Future<Void> put(ItemBatch batch) {
        return transact(items -> items.put(batch)).mapEmpty();
    }

    /** @deprecated the service calls {@link #apply}, which also says why an item is not on offer */
    @Deprecated
    public Future<Item> patch(ItemPatch patch) {
        return apply(patch).map(StoredItem::item);
    }

    @Internal
    public Future<StoredItem> apply(ItemPatch patch) {
        String itemId = patch.itemId();
        return transact(items -> items.written(List.of(itemId))
                .map(found -> found.stream().findFirst().orElseThrow(() -> unknown(itemId)))
                .compose(item -> items.change(List.of(patch.changeOf(item))))
                .compose(rows -> find(items.sql(), itemId, true)));
    }

    public Future<Void> delete(String itemId) {
        return transact(items -> items.delete(List.of(itemId))
                .compose(rows -> rows == 0 ? Future.failedFuture(unknown(itemId)) : Future.succeededFuture()));
    }

    /** Fails with a 404 for an item that is unknown or deleted. */
    @Internal
    public Future<Void> block(String itemId, boolean blocked) {
        return transact(items ->
                        find(items.sql(), itemId, true).compose(found -> items.block(List.of(itemId), blocked)))
                .mapEmpty();
    }

    /**
     * Commits the work, and completes once every instance shows it. Tells the instances even of work that changed nothing:
     * it may be the retry of a write that they missed.
     */
    @Internal
    public <T> Future<T> transact(Function<ItemTransaction, Future<T>> work) {
        return writes.transaction(transaction -> transaction
                        .run("SELECT FROM catalogue_revision FOR UPDATE", Tuple.tuple())
                        .compose(locked -> work.apply(new ItemTransaction(
                                transaction, clock, growth, bounds, batch -> checkVectors(transaction, batch)))))
                // A write whose answer was lost may have committed all the same.
                .transform(outcome -> outcome.cause() instanceof Problem refusal && refusal.retryAfterSeconds() == 0
                        ? Future.failedFuture(refusal)
                        : outcome.failed()
                                ? Future.<T>failedFuture(outcome.cause()).eventually(changes::items)
                                : changes.items().map(told -> outcome.result()));
    }

    private Future<StoredItem> find(Sql sql, String itemId, boolean seesHidden) {
        Tuple values = Tuple.of(itemId, seesHidden);
        String statement = "SELECT " + StoredItem.COLUMNS
                + " FROM items WHERE item_id = $1 AND NOT deleted AND ($2 OR NOT items.hidden) AND ("
                + bounds.filter().sql(values) + ")";
        return sql.first(statement, values, StoredItem::read).map(item -> item.orElseThrow(() -> unknown(itemId)));
    }

    /** Only a write that sets the vector is held to the rule, so that an item with a faulty one can still be hidden. */
    private Future<?> checkVectors(Sql transaction, ItemBatch batch) {
        Optional<String> vector = roles.get().named(AttributeRole.VECTOR).stream()
                .filter(batch::sets)
                .findFirst();
        if (vector.isEmpty()) {
            return Future.succeededFuture();
        }
        return transaction
                .first(
                        VectorCheck.query("$1", "revision = " + ItemWrites.REVISION),
                        Tuple.of(vector.get()),
                        row -> VectorCheck.fault(vector.get(), row.getString(0), row.getInteger(1), row.getInteger(2)))
                .compose(fault -> fault.isEmpty()
                        ? Future.succeededFuture()
                        : Future.failedFuture(new Problem(400, "invalid_request", fault.get())));
    }

    private static Problem unknown(String itemId) {
        return Problem.notFound("unknown_item", "there is no item " + Text.quote(itemId));
    }
}
