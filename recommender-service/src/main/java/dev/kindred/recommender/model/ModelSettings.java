package dev.kindred.recommender.model;

import dev.kindred.recommender.engine.ClassicWeights;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** How models are built, and how long one lives. */
public record ModelSettings(Duration ttl, RatingRange ratings, FitOptions fit, int spreadFrom) {
    private static final int MAX_THREADS = 1_024;

    public static ModelSettings read(Settings settings, RatingRange ratings) {
        Duration ttl = settings.duration(
                "GLOBAL_CACHE_TTL", "300s", "How long a model serves before it is rebuilt, if data has changed.");
        FitOptions fit = FitOptions.defaults()
                .withClassicWeights(settings.get(
                        "CLASSIC_WEIGHTS",
                        "0.4,0.3,0.3",
                        "The `classic` profile's weights: collaborative, content, popularity.",
                        ModelSettings::weights))
                .withPinned(settings.optional(
                                "TUNED_SETTINGS",
                                "Settings of the `tuned` profile to pin, as `name=value,...`; the build chooses the others.",
                                ModelSettings::pins)
                        .orElse(Map.of()));
        int threads = settings.optional(
                        "BUILD_THREADS",
                        "Threads that a build uses. Defaults to the number of cores.",
                        value -> Values.integer(value, 1, MAX_THREADS))
                .orElse(fit.threads());
        int spreadFrom = settings.integer(
                "SPREAD_BUILDS_FROM",
                500_000,
                1,
                Integer.MAX_VALUE,
                "From this many events on, a build is divided among the builders, or without any among the recommenders.");
        return new ModelSettings(ttl, ratings, fit.withThreads(threads), spreadFrom);
    }

    private static ClassicWeights weights(String value) {
        List<Double> weights = Values.list(value).stream().map(Values::number).toList();
        Values.require(
                weights.size() == 3 && Collections.min(weights) >= 0 && Collections.max(weights) > 0,
                "must be three weights such as 0.4,0.3,0.3, none negative and not all 0");
        return new ClassicWeights(weights.get(0), weights.get(1), weights.get(2));
    }

    private static Map<Setting, Double> pins(String value) {
        Map<Setting, Double> pins = new EnumMap<>(Setting.class);
        for (String pin : Values.list(value)) {
            String[] parts = pin.split("=", 2);
            Values.require(parts.length == 2, "must be a list of name=value");
            try {
                Setting setting = Setting.named(parts[0].strip().toLowerCase(Locale.ROOT));
                pins.put(setting, setting.parse(parts[1]));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("is wrong: " + e.getMessage(), e);
            }
        }
        return pins;
    }

    /** The settings that shape a model, as text to compare. */
    @Internal
    public String recipe() {
        return ratings + " " + fit.classicWeights() + " " + new TreeMap<>(fit.pinned());
    }
}
