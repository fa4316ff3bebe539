package dev.kindred.recommender.feedback;

import dev.kindred.recommender.alias.AliasIndex;
import dev.kindred.recommender.alias.Aliases;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.event.JsonSql;
import dev.kindred.shared.Internal;
import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.Workers;
import io.vertx.core.Future;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts aliases into force before the write that gave them is acknowledged, and then gathers what is stored under them.
 * Events move within that write too, unless that takes long. What one instance leaves undone, any other finishes.
 */
@Internal
public final class AliasKeeper implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AliasKeeper.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final long PATIENCE_SECONDS = 8;
    private static final long POLL_MILLIS = 25;
    private static final int USERS_AT_ONCE = 500;

    private static final String WRITERS = """
            SELECT virtualtransaction FROM pg_locks
            WHERE relation = ANY ('{events, impressions, impression_lists, user_attributes}'::regclass[])
              AND mode = 'RowExclusiveLock' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
            """;

    private final Node node;
    private final Aliases aliases;
    private final AliasIndex index;
    private final UserFeedback users;
    private final Workers worker = new Workers("alias", 1, 1);
    private final Coalesced<Void> indexing;

    /** A run gives its news to wait for, and does not wait itself: those who hear the news may ask for the next run. */
    private final Coalesced<Future<Void>> settling;

    private final Recurring ticks;

    /** Blocks. */
    public AliasKeeper(Node node, Sql sql, Changes changes, Aliases aliases, UserFeedback users) {
        this.node = node;
        this.aliases = aliases;
        this.users = users;
        this.index = new AliasIndex(sql);
        this.indexing = new Coalesced<>(index::catchUp);
        this.settling = new Coalesced<>(() -> worker.run(this::settle)
                .map(moved -> moved ? changes.items().eventually(changes::imported) : Future.succeededFuture()));
        index.reopenTwins().compose(reopened -> status()).await();
        node.broadcast().listen(Changes.ITEMS, done -> follow(AliasIndex.Status::urgent));
        node.broadcast()
                .listen(
                        Changes.IMPORT,
                        done -> follow(AliasIndex.Status::unsettled).andThen(followed -> aliases.forgetUsers()));
        node.broadcast().listen(Changes.USER_IDS, done -> status().andThen(read -> aliases.forgetUsers()));
        node.broadcast().onMissed(aliases::forgetItems);
        node.broadcast().onMissed(aliases::forgetUsers);
        this.ticks = Recurring.nowAndEvery(node.vertx(), INTERVAL, this::tick);
    }

    private Future<AliasIndex.Status> status() {
        return index.status().onSuccess(status -> aliases.noteStored(status.anyItems(), status.anyUsers()));
    }

    private Future<AliasIndex.Status> indexed(Predicate<AliasIndex.Status> due) {
        return status().compose(status ->
                due.test(status) ? indexing.run().compose(done -> status()) : Future.succeededFuture(status));
    }

    private Future<?> follow(Predicate<AliasIndex.Status> waitsForEvents) {
        return indexed(AliasIndex.Status::stale)
                .andThen(done -> aliases.forgetItems())
                .compose(status -> waitsForEvents.test(status)
                        ? settling.run()
                                .compose(news -> news)
                                .timeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
                                .otherwiseEmpty()
                        : Future.succeededFuture());
    }

    /** Does not wait for the settling, which an import can hold up for minutes: new aliases must come into force meanwhile. */
    private Future<?> tick() {
        return indexed(AliasIndex.Status::behind).onSuccess(status -> {
            if (status.unsettled()) {
                settling.run();
            }
        });
    }

    /** Says whether items or their events have changed. A row that was written again meanwhile stays unsettled. */
    private boolean settle() throws InterruptedException {
        boolean moved = false;
        try (Connection connection = node.database(Role.RECOMMENDER).connectBlocking();
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    SET jit = off;
                    CREATE TEMPORARY TABLE due_items AS SELECT alias, item_id, xmin AS version FROM item_aliases WHERE unsettled;
                    CREATE TEMPORARY TABLE due_users AS SELECT alias, user_id FROM user_aliases WHERE unsettled
                    """);
            awaitWriters(statement);
            moved = new TwinMove(statement, node.clock().instant()).run("due_items");
            statement.execute("""
                    UPDATE item_aliases SET unsettled = false FROM due_items due
                    WHERE (item_aliases.alias, item_aliases.item_id) = (due.alias, due.item_id) AND unsettled
                      AND (item_aliases.xmin = version OR due.alias IN (SELECT alias FROM twins));
                    DELETE FROM orders_meanwhile;
                    SELECT pg_advisory_unlock(imports_lock())
                    """);
            gatherUsers(connection, texts(statement, "SELECT alias FROM due_users ORDER BY alias"));
        } catch (SQLException e) {
            LOG.warn("Events were not moved to their aliases' owners, and will be (SQLSTATE {})", e.getSQLState(), e);
        }
        return moved;
    }

    /**
     * Returns with the imports' lock, once every writer that may have missed the new aliases has ended. A statement locks
     * its table before it takes its snapshot, and one that begins later refuses an alias.
     */
    private static void awaitWriters(Statement statement) throws SQLException, InterruptedException {
        Set<String> writers = new HashSet<>(texts(statement, WRITERS));
        while (!writers.isEmpty()) {
            Thread.sleep(POLL_MILLIS);
            writers.retainAll(texts(statement, WRITERS));
        }
        statement.execute("SELECT await_orders(); SELECT pg_advisory_unlock(orders_lock())");
        while (texts(statement, "SELECT '' WHERE pg_try_advisory_lock(imports_lock())")
                .isEmpty()) {
            Thread.sleep(POLL_MILLIS);
        }
    }

    private void gatherUsers(Connection connection, List<String> due) throws SQLException {
        for (int from = 0; from < due.size(); from += USERS_AT_ONCE) {
            List<String> some = due.subList(from, Math.min(due.size(), from + USERS_AT_ONCE));
            users.gather(some).await();
            JsonSql.resultOf(JsonSql.of(connection).run("""
                    UPDATE user_aliases SET unsettled = false FROM due_users due
                    WHERE due.alias IN (SELECT jsonb_array_elements_text($1::text::jsonb))
                      AND (user_aliases.alias, user_aliases.user_id) = (due.alias, due.user_id)
                    """, some));
        }
    }

    private static List<String> texts(Statement statement, String query) throws SQLException {
        List<String> texts = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                texts.add(rows.getString(1));
            }
        }
        return texts;
    }

    @Override
    public void close() {
        ticks.close();
        worker.close();
    }
}
