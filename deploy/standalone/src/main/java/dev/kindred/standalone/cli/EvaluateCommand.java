package dev.kindred.standalone.cli;

import dev.kindred.recommender.engine.ClassicWeights;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Quality;
import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.evaluate.Corpus;
import dev.kindred.recommender.evaluate.QualityReport;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.model.ModelSettings;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Settings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "evaluate",
        description =
                "Measure the popular list and both profiles on held-out feedback, from files or from the stored data.",
        sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class EvaluateCommand implements Callable<Integer> {
    private static final int MAX_LIMIT = 1_000;

    /** The part of GET /model that the operator chose. */
    private record Recipe(ClassicWeights classicWeights, Map<String, Double> settings, List<String> pinned) {
        FitOptions applyTo(FitOptions options) {
            Map<Setting, Double> pins = new EnumMap<>(Setting.class);
            for (Setting setting : Setting.values()) {
                if (pinned.contains(setting.key())) {
                    pins.put(setting, settings.getOrDefault(setting.key(), setting.fallback()));
                }
            }
            return options.withClassicWeights(classicWeights).withPinned(pins);
        }
    }

    @Parameters(arity = "0..1", paramLabel = "FEEDBACK", description = "A feedback file. Default: the server's data.")
    private @Nullable Path feedback;

    @Option(names = "--items", paramLabel = "FILE", description = "The items of FEEDBACK, with genres or tags.")
    private @Nullable Path items;

    @Option(
            names = "--test",
            paramLabel = "FILE",
            description = "The feedback to find. Default: hold out the latest fifth of each user's.")
    private @Nullable Path test;

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "The length of the lists. Default: 20.")
    private int limit = 20;

    @Option(
            names = "--rating-scale",
            paramLabel = "MIN,MAX",
            description = "The lowest and the highest rating. Default: KINDRED_RATING_SCALE, or 0.5,5.")
    private @Nullable String ratingScale;

    @Option(names = "--json", description = "Print the report as JSON, with the chosen settings.")
    private boolean json;

    @Mixin
    private ProgressOption progress;

    @Mixin
    private ServerOptions server;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws InterruptedException {
        if (limit < 1 || limit > MAX_LIMIT) {
            throw new ParameterException(
                    spec.commandLine(), "--limit must be from 1 to " + MAX_LIMIT + ", not " + limit);
        }
        if (items != null && feedback == null) {
            throw new ParameterException(
                    spec.commandLine(), "--items needs a FEEDBACK file; stored data has its own items");
        }
        Settings environment = new Settings(System.getenv());
        ModelSettings settings = ModelSettings.read(environment, ratings(environment));
        environment.check();
        ApiClient api = feedback == null ? server.connect() : null;
        FitOptions options = api == null
                ? settings.fit()
                : Json.readOwn(api.get("/model"), Recipe.class).applyTo(settings.fit());
        QualityReport report = measure(read(settings.ratings(), api), options);
        if (json) {
            spec.commandLine().getOut().println(Json.writeString(report));
        } else {
            print(report, spec.commandLine().getOut());
        }
        return 0;
    }

    private RatingRange ratings(Settings environment) {
        try {
            return ratingScale == null ? RatingRange.read(environment) : RatingRange.parse(ratingScale);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), "--rating-scale " + e.getMessage(), e);
        }
    }

    private Corpus.Split read(RatingRange ratings, @Nullable ApiClient api) {
        try (ProgressBar bar = progress.start(spec, 0, ProgressBar.Unit.ROWS)) {
            CorpusReader reader = new CorpusReader(ratings, bar);
            if (api != null) {
                reader.readStored(api);
            }
            if (items != null) {
                reader.readItems(items);
            }
            if (feedback != null) {
                reader.readFeedback(feedback);
            }
            return test == null ? reader.splitByTime() : reader.splitByTest(test);
        }
    }

    private QualityReport measure(Corpus.Split split, FitOptions options) throws InterruptedException {
        long lists = (long) split.holdout().cases().size() * QualityReport.LISTS_PER_USER;
        if (lists == 0) {
            throw new CommandFailure(
                    test == null
                            ? "there is too little feedback to evaluate: it takes a user with two items or more, who liked the latest"
                            : "no user likes an item in " + test + " and has feedback to train on too");
        }
        try (ProgressBar bar = progress.start(spec, lists, ProgressBar.Unit.LISTS)) {
            bar.say("building a model");
            return QualityReport.measure(split, options, limit, () -> bar.advance(1));
        }
    }

    private static void print(QualityReport report, PrintWriter out) {
        Counts training = report.training();
        out.printf(
                Locale.ROOT,
                "Trained on %,d interactions of %,d users with %,d items; tested on %,d users.%n%n",
                training.interactions(),
                training.users(),
                training.items(),
                report.users());
        out.printf("%-12s %8s %8s %8s%n", "", "popular", "classic", "tuned");
        printRow("Recall@" + report.k(), Quality::recall, report, out);
        printRow("NDCG@" + report.k(), Quality::ndcg, report, out);
        printRow("Hit rate", Quality::hitRate, report, out);
        printRow("Coverage", Quality::coverage, report, out);
    }

    private static void printRow(
            String name, ToDoubleFunction<Quality> measure, QualityReport report, PrintWriter out) {
        out.printf(
                Locale.ROOT,
                "%-12s %8.4f %8.4f %8.4f%n",
                name,
                measure.applyAsDouble(report.popular()),
                measure.applyAsDouble(report.classic()),
                measure.applyAsDouble(report.tuned()));
    }
}
