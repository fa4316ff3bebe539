package dev.kindred.recommender.model;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.async.SteadyClock;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.Workers;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The model that this instance serves. Swaps and item edits take turns on one thread; readers never wait. */
public final class Models implements AutoCloseable {

    private static final int MAX_WAITING = 4_096;

    /** @param builtAt by the steady clock */
    private record Serving(LiveCatalog catalog, CatalogFollower items, EventFollower events, Instant builtAt) {}

    private final Sql sql;
    private final Supplier<EventTypes> eventTypes;
    private final Supplier<AttributeSettings> attributes;
    private final Workers turns = new Workers("catalogue", 1, MAX_WAITING);
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private final RatingScale scale;
    private final Clock clock;
    private final SteadyClock steady;
    private volatile @Nullable Serving serving;

    /** Calls for a catch-up are numbered. Only one that has succeeded, on the serving catalogue, meets them. */
    private final AtomicLong asked = new AtomicLong();

    private long met;

    /** @deprecated it knows only the built-in event types and the default settings; the service passes its own */
    @Deprecated
    public Models(Sql sql) {
        this(sql, () -> EventTypes.BUILT_IN, () -> AttributeSettings.DEFAULTS, RatingScale.DEFAULT, Clock.systemUTC());
    }

    @Internal
    public Models(
            Sql sql,
            Supplier<EventTypes> eventTypes,
            Supplier<AttributeSettings> attributes,
            RatingScale scale,
            Clock clock) {
        this.scale = scale;
        this.clock = clock;
        this.steady = SteadyClock.of(clock);
        this.sql = sql;
        this.eventTypes = eventTypes;
        this.attributes = attributes;
    }

    @Internal
    public Clock clock() {
        return clock;
    }

    /** What events mean now, whatever they meant when the model was built. */
    @Internal
    public EventTypes eventTypes() {
        return eventTypes.get();
    }

    @Internal
    public EventReader eventReader(RatingScale ratings) {
        return EventReader.at(clock.instant(), eventTypes.get(), ratings);
    }

    @Internal
    public AttributeSettings attributes() {
        return attributes.get();
    }

    /** Refuses with a 503 until the first model is in place. */
    public LiveCatalog current() {
        Serving current = serving;
        if (current == null) {
            throw Problem.unavailable("model_loading", "the first model is still being loaded");
        }
        return current.catalog();
    }

    public Optional<LiveCatalog> find() {
        return Optional.ofNullable(serving).map(Serving::catalog);
    }

    /** The serving version, or 0. */
    public long version() {
        return find().map(catalog -> catalog.model().origin().version()).orElse(0L);
    }

    /** Of the serving model, or zero. */
    @Internal
    public Duration age() {
        Serving current = serving;
        return current == null ? Duration.ZERO : Duration.between(current.builtAt(), steady.instant());
    }

    /** Whether only a build can bring the counts of events up to date. */
    boolean mayLackEvents() {
        Serving current = serving;
        return current != null && current.events().hasLostItsPlace();
    }

    /** Runs after the model or an item has changed, before the change is acknowledged. Must not block. */
    public void onChange(Runnable listener) {
        listeners.add(listener);
    }

    /** Completes once every item edit committed so far shows. */
    public Future<Void> catchUp() {
        long call = asked.incrementAndGet();
        return turns.<Void>run(() -> {
            Serving current = serving;
            // Of several calls that waited together, the first does the work of all.
            if (met < call && current != null) {
                followItems(current);
            }
            return null;
        });
    }

    /**
     * Counts the latest events. Also finds the edits whose news never came, and tries again if the database was away at
     * the last attempt.
     */
    Future<Void> poll() {
        return turns.<Void>run(() -> {
            Serving current = serving;
            if (current != null) {
                followItems(current);
                current.events.catchUp(eventReader(scale));
            }
            return null;
        });
    }

    /** Serves this model from now on, unless a newer one is serving. Blocks. */
    @Internal
    public void swap(Model model) {
        LiveCatalog catalog = new LiveCatalog(model);
        find().ifPresent(earlier -> catalog.indexes().prepareAs(earlier.indexes()));
        turns.run(() -> {
                    if (model.origin().version() > version()) {
                        CatalogFollower items = new CatalogFollower(catalog, sql, attributes);
                        EventFollower events = new EventFollower(catalog, items, sql);
                        items.catchUp();
                        events.catchUp(eventReader(scale));
                        serving = new Serving(catalog, items, events, steadyTimeOf(model));
                        listeners.forEach(Runnable::run);
                    }
                    return model;
                })
                .await();
    }

    /** A model that seems to come from the future was built by a clock that was wrong by that much, and counts as that old. */
    private Instant steadyTimeOf(Model model) {
        return steady.instant()
                .minus(Duration.between(model.origin().builtAt(), clock.instant())
                        .abs());
    }

    private void followItems(Serving current) {
        // A call of its own stays unmet if this fails halfway, so the listeners hear of that half the next time.
        long call = asked.incrementAndGet();
        boolean awaited = met < call - 1;
        if (current.items.catchUp() || awaited) {
            listeners.forEach(Runnable::run);
        }
        met = call;
    }

    @Override
    public void close() {
        turns.close();
    }
}
