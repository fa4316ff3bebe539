package dev.kindred.recommender.experiment;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.report.Metric;
import dev.kindred.recommender.scenario.Split;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Text;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An experiment with its results, as the API shows it. */
@Internal
public record ExperimentReport(
        String name,
        String scenario,
        Metric metric,
        Map<String, ObjectNode> variants,
        Map<String, Double> shares,
        String control,
        Status status,
        Instant startedAt,
        @Nullable Instant stoppedAt,
        @Nullable String promoted,
        Map<String, Analysis.Result> results,
        Analysis.@Nullable Cap cap,
        Conclusion verdict,
        @Nullable String winner,
        String summary,
        List<String> warnings) {

    public enum Status {
        RUNNING,
        STOPPED,
        PROMOTED
    }

    /** What the results say. Programs know these three values, so an undecided one stays RUNNING after it has ended. */
    public enum Conclusion {
        RUNNING,
        WINNER,
        INVALID
    }

    static ExperimentReport of(Experiments.Stored stored, Analysis.Judgement judgement, List<String> warnings) {
        Experiment experiment = stored.experiment();
        Split split = experiment.split(stored.name());
        List<String> names = split.variants();
        Map<String, Double> shares = new LinkedHashMap<>();
        Map<String, Analysis.Result> results = new LinkedHashMap<>();
        for (int variant = 0; variant < names.size(); variant++) {
            shares.put(
                    names.get(variant),
                    requireNonNullElse(experiment.shares(), Map.<String, Double>of())
                            .getOrDefault(names.get(variant), 1.0));
            results.put(names.get(variant), judgement.results().get(variant));
        }
        boolean won = judgement.winner().isPresent();
        return new ExperimentReport(
                stored.name(),
                experiment.scenario(),
                experiment.metric(),
                experiment.variants(),
                shares,
                names.get(experiment.control()),
                status(stored),
                stored.startedAt(),
                stored.stoppedAt(),
                stored.promoted(),
                results,
                judgement.cap(),
                judgement.skewed() ? Conclusion.INVALID : won ? Conclusion.WINNER : Conclusion.RUNNING,
                won ? names.get(judgement.winner().getAsInt()) : null,
                summary(stored, names, judgement),
                warnings);
    }

    private static Status status(Experiments.Stored stored) {
        if (stored.promoted() != null) {
            return Status.PROMOTED;
        }
        return stored.stoppedAt() == null ? Status.RUNNING : Status.STOPPED;
    }

    private static String summary(Experiments.Stored stored, List<String> names, Analysis.Judgement judgement) {
        if (judgement.skewed()) {
            return "The users are not divided as they should be, so the results cannot be trusted. Look for a variant whose requests fail, or a cache in front of Kindred.";
        }
        if (judgement.winner().isEmpty()) {
            long users = judgement.results().stream()
                    .mapToLong(Analysis.Result::users)
                    .sum();
            String after = "after " + Text.count(users, "user");
            return switch (status(stored)) {
                case RUNNING -> "No variant is clearly ahead yet, " + after + ". Keep it running.";
                case STOPPED -> "It was stopped " + after + ", with no variant clearly ahead.";
                case PROMOTED ->
                    "\"%s\" became the scenario %s, though no variant was clearly ahead."
                            .formatted(stored.promoted(), after);
            };
        }
        int winner = judgement.winner().getAsInt();
        String measure = switch (stored.experiment().metric()) {
            case CLICK -> "the share of users who click";
            case PURCHASE -> "the share of users who buy";
            case REVENUE -> "the revenue for each user";
        };
        Analysis.Lift lift = judgement.results().get(winner).lift();
        if (lift == null) {
            return "\"%s\" wins: every other variant lowers %s.".formatted(names.get(winner), measure);
        }
        String range = lift.high() == null
                ? "at least " + percent(lift.low())
                : "between " + percent(lift.low()) + " and " + percent(lift.high());
        return "\"%s\" wins: it raises %s by %s over \"%s\"."
                .formatted(
                        names.get(winner),
                        measure,
                        range,
                        names.get(stored.experiment().control()));
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, share < 0.1 ? "%.1f%%" : "%,.0f%%", 100 * share);
    }
}
