package dev.kindred.recommender.model;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.Workers;
import io.vertx.core.Future;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The model that this instance serves. Swaps and item edits take turns on one thread; readers never wait. */
public final class Models implements AutoCloseable {

    private static final int MAX_WAITING = 4_096;

    private record Serving(LiveCatalog catalog, CatalogFollower items, EventFollower events) {}

    private final Sql sql;
    private final Supplier<EventTypes> eventTypes;
    private final Supplier<AttributeSettings> attributes;
    private final Workers turns = new Workers("catalogue", 1, MAX_WAITING);
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private final RatingScale scale;
    private final Clock clock;
    private volatile @Nullable Serving serving;
    private volatile boolean behind;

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

    /** Runs after the model or an item has changed, before the change is acknowledged. Must not block. */
    public void onChange(Runnable listener) {
        listeners.add(listener);
    }

    /** Completes once every item edit committed so far shows. */
    public Future<Void> catchUp() {
        behind = true;
        return turns.<Void>run(() -> {
            Serving current = serving;
            // Of several calls that waited together, the first does the work of all.
            if (behind && current != null) {
                follow(current.items);
                listeners.forEach(Runnable::run);
            }
            return null;
        });
    }

    /**
     * Counts the latest events. Also finds the edits whose news never came, and tries again if the database was away at
     * the last attempt.
     */
    Future<Void> poll() {
        return behind
                ? catchUp()
                : turns.<Void>run(() -> {
                    Serving current = serving;
                    if (current != null) {
                        if (advance(current.items)) {
                            listeners.forEach(Runnable::run);
                        }
                        current.events.catchUp(eventReader(scale));
                    }
                    return null;
                });
    }

    /** Serves this model from now on, unless a newer one is serving. Blocks. */
    @Internal
    public void swap(Model model) {
        turns.run(() -> {
                    if (model.origin().version() > version()) {
                        LiveCatalog catalog = new LiveCatalog(model);
                        CatalogFollower items = new CatalogFollower(catalog, sql, attributes);
                        EventFollower events = new EventFollower(catalog, items, sql);
                        follow(items);
                        events.catchUp(eventReader(scale));
                        serving = new Serving(catalog, items, events);
                        listeners.forEach(Runnable::run);
                    }
                    return model;
                })
                .await();
    }

    private void follow(CatalogFollower follower) {
        behind = false;
        advance(follower);
    }

    private boolean advance(CatalogFollower follower) {
        try {
            return follower.catchUp();
        } catch (RuntimeException e) {
            behind = true;
            throw e;
        }
    }

    @Override
    public void close() {
        turns.close();
    }
}
