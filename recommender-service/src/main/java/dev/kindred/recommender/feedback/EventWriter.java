package dev.kindred.recommender.feedback;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.EventLog;
import dev.kindred.recommender.event.ListCredits;
import dev.kindred.recommender.event.LiveEvent;
import dev.kindred.recommender.order.Booking;
import dev.kindred.recommender.order.OrderBook;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Stores live events under their items' and users' own ids, and drops the lists of those users. Most batches name no
 * alias, so they go to the log at once, which refuses them if they do.
 */
final class EventWriter {

    /** An alias can come into force between looking it up and storing, but hardly again and again. */
    private static final int LOOKUPS = 3;

    /** One request that holds lines of orders. Its bookings are filled in, one for each line. */
    record Sales(List<LiveEvent> plain, List<OrderBook.Entry> lines, List<Booking> bookings) {
        int size() {
            return plain.size() + lines.size();
        }

        Sales with(List<LiveEvent> other) {
            return new Sales(other, lines, bookings);
        }
    }

    /** The users whose lists a write may have changed. */
    private record Touched(Set<String> acted, Set<String> shown) {
        Touched() {
            this(new HashSet<>(), new HashSet<>());
        }
    }

    private record Names(Map<String, String> users, Map<String, String> items) {
        Event of(Event event) {
            return new Event(
                    users.getOrDefault(event.userId(), event.userId()),
                    items.getOrDefault(event.itemId(), event.itemId()),
                    event.type(),
                    event.rating(),
                    event.timestamp(),
                    event.details());
        }
    }

    private final ItemGuard items;
    private final Changes changes;
    private final ListCredits credits;
    private final Clock clock;

    EventWriter(ItemGuard items, Changes changes, ListCredits credits, Clock clock) {
        this.credits = credits;
        this.items = items;
        this.changes = changes;
        this.clock = clock;
    }

    Future<Void> plain(List<LiveEvent> batch) {
        Touched touched = new Touched();
        Sql sql = items.writes();
        Supplier<Future<?>> lookedUp = () -> resolved(sql, batch).compose(own -> append(sql, own, touched));
        Future<?> first = items.areStored(itemIds(batch)) ? append(sql, batch, touched) : lookedUp.get();
        return told(orAgain(first, lookedUp, LOOKUPS), touched);
    }

    Future<Void> withOrders(List<Sales> requests) {
        Touched touched = new Touched();
        Supplier<Future<?>> write = () -> items.writes()
                .transaction(all -> OrderBook.lock(all, clock.instant())
                        .compose(book -> enter(all, book, requests, touched))
                        .compose(entered -> appendPlain(all, requests, touched)));
        return told(orAgain(write.get(), write, LOOKUPS), touched);
    }

    private static Future<?> orAgain(Future<?> attempt, Supplier<Future<?>> again, int left) {
        return attempt.mapEmpty()
                .recover(failure -> !EventLog.metAnAlias(failure)
                        ? Future.failedFuture(failure)
                        : left > 0
                                ? orAgain(again.get(), again, left - 1).mapEmpty()
                                : Future.failedFuture(Problem.unavailable(
                                        "database_busy",
                                        "the aliases of these events are changing; try again shortly")));
    }

    /** A write that timed out may have committed all the same, so the lists go either way. */
    private Future<Void> told(Future<?> stored, Touched touched) {
        return stored.eventually(() -> Future.join(
                        touched.acted.isEmpty() ? Future.succeededFuture() : changes.feedbackOf(touched.acted),
                        touched.shown.isEmpty() ? Future.succeededFuture() : changes.impressionsOf(touched.shown)))
                .mapEmpty();
    }

    private Future<?> appendPlain(Sql transaction, List<Sales> requests, Touched touched) {
        List<LiveEvent> batch =
                requests.stream().flatMap(request -> request.plain().stream()).toList();
        return batch.isEmpty()
                ? Future.succeededFuture()
                : resolved(transaction, batch).compose(own -> append(transaction, own, touched));
    }

    private Future<?> append(Sql sql, List<LiveEvent> batch, Touched touched) {
        for (LiveEvent live : batch) {
            (live.event().isImpression() ? touched.shown : touched.acted)
                    .add(live.event().userId());
        }
        return items.creating(
                sql,
                itemIds(batch),
                both -> EventLog.append(both, batch, credits, clock.instant()).mapEmpty());
    }

    /** A first try may be stored under the keys that the alias gave it. */
    private static Future<List<LiveEvent>> resolved(Sql sql, List<LiveEvent> batch) {
        Stream<String> users = batch.stream().map(live -> live.event().userId());
        return names(sql, users, itemIds(batch).stream()).compose(names -> {
            Stream<UUID> keys = batch.stream()
                    .filter(live -> !names.of(live.event()).equals(live.event()))
                    .flatMap(LiveEvent::keys);
            return EventLog.storedKeys(sql, keys)
                    .map(stored -> batch.stream()
                            .map(live ->
                                    live.as(names.of(live.event()), live.keys().anyMatch(stored::contains)))
                            .toList());
        });
    }

    private static Future<Names> names(Sql sql, Stream<String> users, Stream<String> items) {
        Tuple ids = Tuple.tuple()
                .addValue(users.distinct().toArray(String[]::new))
                .addValue(items.distinct().toArray(String[]::new));
        return sql.run("""
                        SELECT true, id, named FROM unnest($1::text[]) AS id, user_named(id) AS named WHERE named <> id
                        UNION ALL
                        SELECT false, id, named FROM unnest($2::text[]) AS id, item_named(id) AS named WHERE named <> id
                        """, ids).map(rows -> {
            Names names = new Names(new HashMap<>(), new HashMap<>());
            rows.forEach(
                    row -> (row.getBoolean(0) ? names.users : names.items).put(row.getString(1), row.getString(2)));
            return names;
        });
    }

    /** A line whose key is stored is a retry. */
    private static Future<?> enter(Sql transaction, OrderBook book, List<Sales> requests, Touched touched) {
        List<OrderBook.Entry> lines =
                requests.stream().flatMap(request -> request.lines().stream()).toList();
        return names(transaction, lines.stream().map(line -> line.order().userId()), Stream.empty())
                .compose(names -> EventLog.storedKeys(
                                transaction, lines.stream().flatMap(EventWriter::keyOf))
                        .map(HashSet::new)
                        .map(keys -> lines.stream()
                                .map(line ->
                                        keyOf(line).allMatch(keys::add) ? line : OrderBook.Entry.review(line.order()))
                                .map(line -> line.forUser(names.users.getOrDefault(
                                        line.order().userId(), line.order().userId())))
                                .toList()))
                .compose(book::enter)
                .onSuccess(result -> {
                    touched.acted.addAll(result.users());
                    Iterator<Booking> bookings = result.bookings().iterator();
                    for (Sales request : requests) {
                        request.bookings().clear();
                        request.lines().forEach(line -> request.bookings().add(bookings.next()));
                    }
                });
    }

    private static Stream<UUID> keyOf(OrderBook.Entry line) {
        return Stream.ofNullable(line.report()).flatMap(report -> Stream.ofNullable(report.retryKey()));
    }

    static List<String> itemIds(List<LiveEvent> batch) {
        return batch.stream().map(live -> live.event().itemId()).toList();
    }
}
