package dev.kindred.recommender.model;

import dev.kindred.recommender.engine.ClassicWeights;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.engine.Tuning;
import dev.kindred.recommender.engine.Validation;
import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What GET /model shows.
 *
 * @param settings the tuned profile's, by name
 */
public record ModelReport(
        String version,
        Instant builtAt,
        String builtBy,
        double buildSeconds,
        Counts counts,
        Profile defaultProfile,
        ClassicWeights classicWeights,
        SortedMap<String, Double> settings,
        List<String> pinned,
        @Nullable Validation validation) {
    public static ModelReport of(Model model) {
        Model.Origin origin = model.origin();
        Recommender recommender = model.recommender();
        Tuning tuning = recommender.tuning();
        SortedMap<String, Double> settings = new TreeMap<>();
        tuning.settings().values().forEach((setting, value) -> settings.put(setting.key(), value));
        List<String> pinned =
                tuning.pinned().stream().map(Setting::key).sorted().toList();
        return new ModelReport(
                Long.toString(origin.version()),
                origin.builtAt(),
                origin.builtBy(),
                origin.buildSeconds(),
                recommender.counts(),
                Profile.DEFAULT,
                recommender.classicWeights(),
                settings,
                pinned,
                tuning.validation());
    }
}
