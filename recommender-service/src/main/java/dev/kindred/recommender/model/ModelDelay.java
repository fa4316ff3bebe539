package dev.kindred.recommender.model;

import dev.kindred.shared.Internal;
import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.async.SteadyClock;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.LongSupplier;

/** Measures how long a new model is overdue. Age cannot tell: an old model is current for as long as no data changes. */
@Internal
public final class ModelDelay implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofSeconds(10);
    /** A serving model that is no longer stored has been replaced, so this instance is behind too. */
    private static final String IS_CURRENT = """
            SELECT EXISTS (
                SELECT FROM models
                WHERE version = $1 AND data_version = (SELECT version FROM data_version)
                    AND NOT EXISTS (SELECT FROM unbuilt_writes))
            """;

    /** @param since when this version was first seen to lack stored data */
    private record Lag(long version, Instant since) {}

    private final SteadyClock clock;
    private final Duration ttl;
    private final LongSupplier serving;
    private final Sql sql;
    private final Recurring looks;
    private volatile Optional<Lag> lag = Optional.empty();

    /** @param serving the version of the serving model */
    public ModelDelay(Node node, Duration ttl, LongSupplier serving, Sql sql) {
        this.clock = SteadyClock.of(node.clock());
        this.ttl = ttl;
        this.serving = serving;
        this.sql = sql;
        Gauge.builder("kindred.model.overdue.seconds", this::overdueSeconds)
                .description("How long the serving model has lacked stored data, beyond KINDRED_GLOBAL_CACHE_TTL")
                .register(node.metrics());
        looks = Recurring.every(node.vertx(), INTERVAL, this::look);
    }

    Future<?> look() {
        long version = serving.getAsLong();
        return sql.first(IS_CURRENT, Tuple.of(version), row -> row.getBoolean(0))
                .onSuccess(current -> lag = current.orElseThrow()
                        ? Optional.empty()
                        : lagOf(version).or(() -> Optional.of(new Lag(version, clock.instant()))));
    }

    long overdueSeconds() {
        return lagOf(serving.getAsLong())
                .map(known -> Duration.between(known.since().plus(ttl), clock.instant()))
                .map(overdue -> Math.max(0, overdue.toSeconds()))
                .orElse(0L);
    }

    private Optional<Lag> lagOf(long version) {
        return lag.filter(known -> known.version() == version);
    }

    @Override
    public void close() {
        looks.close();
    }
}
