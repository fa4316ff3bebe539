package dev.kindred.recommender.model;

import static java.util.Objects.requireNonNull;

import dev.kindred.shared.Internal;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The global cache's meters. A miss is a model that had to be loaded or built. */
@Internal
public final class ModelMetrics {
    public enum Source {
        BUILD,
        MAP,
        DATABASE
    }

    private final Counter misses;
    private final Counter failures;
    private final Counter checks;
    private final Timer builds;
    private final Map<Source, Counter> loads = new EnumMap<>(Source.class);

    ModelMetrics(MeterRegistry registry, Models models) {
        misses = registry.counter("kindred.cache.requests", "cache", "global", "result", "miss");
        checks = Counter.builder("kindred.model.checks")
                .description("Times that the need for a build was looked into")
                .register(registry);
        failures = failures(registry);
        builds = builds(registry);
        for (Source source : Source.values()) {
            loads.put(
                    source,
                    registry.counter(
                            "kindred.model.loads", "source", source.name().toLowerCase(Locale.ROOT)));
        }
        gauge(
                registry,
                models,
                "version",
                "The serving model's version",
                model -> model.origin().version());
        gauge(
                registry,
                models,
                "age.seconds",
                "Time since the serving model was built",
                model -> models.age().toSeconds());
        gauge(
                registry,
                models,
                "items",
                "Items in the serving model",
                model -> model.recommender().counts().items());
        gauge(
                registry,
                models,
                "users",
                "Users in the serving model",
                model -> model.recommender().counts().users());
        gauge(
                registry,
                models,
                "interactions",
                "Interactions in the serving model",
                model -> model.recommender().counts().interactions());
    }

    /** Builders have this meter too. */
    public static Counter failures(MeterRegistry registry) {
        return Counter.builder("kindred.model.failures")
                .description("Builds and loads that failed")
                .register(registry);
    }

    /** Builders have this meter too. */
    public static Timer builds(MeterRegistry registry) {
        return Timer.builder("kindred.model.build")
                .description("Builds made by this instance")
                .register(registry);
    }

    private static void gauge(
            MeterRegistry registry, Models models, String name, String description, ToDoubleFunction<Model> value) {
        Gauge.builder(
                        "kindred.model." + name,
                        () -> models.find()
                                .map(catalog -> value.applyAsDouble(catalog.model()))
                                .orElse(Double.NaN))
                .description(description)
                .register(registry);
    }

    public void loaded(Source source) {
        misses.increment();
        requireNonNull(loads.get(source)).increment();
    }

    public void built(Duration took) {
        builds.record(took);
        loaded(Source.BUILD);
    }

    void checked() {
        checks.increment();
    }

    void failed() {
        failures.increment();
    }
}
