package dev.kindred.recommender.feedback;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.event.EventLog;
import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.event.ListCredits;
import dev.kindred.recommender.event.LiveEvent;
import dev.kindred.recommender.load.Budget;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.order.Booking;
import dev.kindred.recommender.order.OrderBook;
import dev.kindred.recommender.order.Report;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Stores feedback, and completes only when it is committed and no instance caches a list from before it. */
public final class FeedbackRecorder {
    private static final int LANES = 2;
    private static final int MAX_BATCH = 5_000;
    private static final int MAX_WAITING = 100_000;
    private static final int LARGEST_REQUEST = 10_000;
    private static final long GATHER_MILLIS = 20;
    private static final String VIEW = EventType.VIEW.name();
    private static final int LONE_ATTEMPTS = 12;
    private static final long LONE_PAUSE_MILLIS = 600;

    private final ItemGuard items;
    private final Supplier<EventTypes> types;
    private final RatingRange ratings;
    private final Vertx vertx;
    private final Clock clock;
    private final Budget waiting = new Budget(MAX_WAITING, LARGEST_REQUEST);
    private final EventWriter writer;
    private final GroupCommit<LiveEvent> trustedCommits;
    private final GroupCommit<LiveEvent> usersCommits;

    /** Orders are written one commit at a time anyway, and must not hold up the other events. */
    private final GroupCommit<EventWriter.Sales> orderCommits;

    /**
     * @param items must write through an impatient pool
     * @deprecated it knows only the built-in event types; the service passes the stored ones
     */
    @Deprecated
    public FeedbackRecorder(ItemGuard items, Changes changes, RatingRange ratings, Vertx vertx, Clock clock) {
        this(items, changes, () -> EventTypes.BUILT_IN, ListCredits.LATER, ratings, vertx, clock);
    }

    @Internal
    public FeedbackRecorder(
            ItemGuard items,
            Changes changes,
            Supplier<EventTypes> types,
            ListCredits credits,
            RatingRange ratings,
            Vertx vertx,
            Clock clock) {
        this.types = types;
        this.writer = new EventWriter(items, changes, credits, clock);
        this.trustedCommits = new GroupCommit<>(writer::plain, LANES, MAX_BATCH);
        this.usersCommits = new GroupCommit<>(writer::plain, LANES, MAX_BATCH);
        this.orderCommits = new GroupCommit<>(writer::withOrders, 1, MAX_BATCH, EventWriter.Sales::size);
        this.items = items;
        this.ratings = ratings;
        this.vertx = vertx;
        this.clock = clock;
    }

    /**
     * All or nothing.
     *
     * @deprecated the service records events of any type, through {@link #recordEvents}
     */
    @Deprecated
    public Future<Void> record(List<Submission> submissions, Identity caller) {
        return recordEvents(submissions.stream().map(Submission::asEvent).toList(), caller);
    }

    /** All or nothing. */
    @Internal
    public Future<Void> recordEvents(List<EventInput> inputs, Identity caller) {
        return store(check(inputs, caller), caller.isPrivileged() ? Report.Source.API : Report.Source.USER, caller)
                .mapEmpty();
    }

    /** The same for Segment's messages. Gives what became of each event. */
    @Internal
    public Future<List<Booking>> recordTracked(List<EventInput> inputs, Identity sender) {
        List<LiveEvent> checked = check(inputs, sender);
        return store(checked, Report.Source.SEGMENT, sender).map(lines -> {
            Iterator<Booking> bookings = lines.iterator();
            return checked.stream()
                    .map(live -> Report.covers(live.event()) ? bookings.next() : Booking.COUNTED)
                    .toList();
        });
    }

    /** Stores reports about whole orders, from a sender who may act for any user. */
    @Internal
    public Future<List<Booking>> recordOrders(List<OrderBook.Entry> entries, Identity sender) {
        return counted(entries.size(), sender, () -> withOrders(List.of(), entries));
    }

    private List<LiveEvent> check(List<EventInput> inputs, Identity caller) {
        Instant now = clock.instant();
        EventTypes known = types.get();
        List<LiveEvent> checked = new ArrayList<>(inputs.size());
        for (EventInput input : inputs) {
            String at = inputs.size() == 1 ? "" : "[" + checked.size() + "].";
            checked.add(LiveEvent.of(input.check(at, caller, known, ratings, now), caller, now));
        }
        return checked;
    }

    /** Gives a booking for each line of an order. */
    private Future<List<Booking>> store(List<LiveEvent> events, Report.Source source, Identity caller) {
        return counted(
                events.size(),
                caller,
                () -> caller.isPrivileged()
                        ? commit(events, source, true)
                        : items.requireOpenToUsers(EventWriter.itemIds(events))
                                .compose(found -> commit(events, source, false)));
    }

    private Future<List<Booking>> counted(int events, Identity caller, Supplier<Future<List<Booking>>> write) {
        if (events == 0) {
            return Future.succeededFuture(List.of());
        }
        Share share = Share.of(caller);
        if (!waiting.take(share, events)) {
            throw Problem.unavailable("overloaded", "too much feedback is waiting to be stored; try again shortly");
        }
        return write.get().andThen(done -> waiting.release(share, events));
    }

    private Future<List<Booking>> commit(List<LiveEvent> events, Report.Source source, boolean trusted) {
        if (events.stream().noneMatch(live -> Report.covers(live.event()))) {
            return share(events, trusted)
                    .recover(failure -> retryAlone(events, writer::plain, failure, 0))
                    .map(List.of());
        }
        Instant now = clock.instant();
        return withOrders(
                events.stream().filter(live -> !Report.covers(live.event())).toList(),
                events.stream()
                        .filter(live -> Report.covers(live.event()))
                        .map(live -> OrderBook.Entry.of(live.event().userId(), Report.of(live, source, now)))
                        .toList());
    }

    /** Each page reports a view and what it showed, in the background. A user may wait for any other event, and a service for all. */
    private Future<Void> share(List<LiveEvent> events, boolean trusted) {
        if (trusted) {
            return trustedCommits.add(events);
        }
        boolean onlySeen = events.stream()
                .map(LiveEvent::event)
                .allMatch(event -> event.isImpression() || event.type().equals(VIEW));
        return onlySeen
                ? usersCommits.addUnhurried(events, () -> vertx.timer(GATHER_MILLIS))
                : usersCommits.add(events);
    }

    private Future<List<Booking>> withOrders(List<LiveEvent> plain, List<OrderBook.Entry> lines) {
        EventWriter.Sales sales = new EventWriter.Sales(plain, lines, new ArrayList<>());
        return orderCommits
                .add(List.of(sales))
                .recover(failure -> retryAlone(plain, next -> writer.withOrders(List.of(sales.with(next))), failure, 0))
                .map(sales.bookings());
    }

    /**
     * A shared commit gives up quickly on a row that an import has locked, so that it cannot hold up everyone's
     * feedback. Each of its requests then tries alone, and only those that need such a row go on waiting.
     */
    private Future<Void> retryAlone(
            List<LiveEvent> feedback, Function<List<LiveEvent>, Future<Void>> store, Throwable failure, int attempts) {
        boolean timeTaken = EventLog.isTimeTaken(failure);
        if (attempts == LONE_ATTEMPTS || !(timeTaken || Sql.isLockTimeout(failure))) {
            return Future.failedFuture(failure);
        }
        List<LiveEvent> next = timeTaken
                ? feedback.stream()
                        .map(live -> live.arrivedLater(1L << attempts))
                        .toList()
                : feedback;
        Future<?> pause = timeTaken || attempts == 0 ? Future.succeededFuture() : vertx.timer(LONE_PAUSE_MILLIS);
        return pause.compose(paused -> store.apply(next))
                .recover(again -> retryAlone(next, store, again, attempts + 1));
    }
}
