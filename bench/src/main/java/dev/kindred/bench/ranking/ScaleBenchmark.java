package dev.kindred.bench.ranking;

import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.Tuning;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;

/** Rebuilds, with the same settings, from generated data of 1 and of 10 million interactions, and compares time and memory. */
final class ScaleBenchmark {
    private static final int GROWTH = 10;
    private static final int LIMIT = 10;
    private static final int ROUNDS = 3;
    private static final double MEBIBYTE = 1 << 20;
    private static final Duration SAMPLING_PER_MILLION = Duration.ofMillis(250);

    private record Cost(double rebuild, double rebuildCpu, double peakHeap, double modelSize, double list) {}

    private ScaleBenchmark() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        // Tuning also warms up the compiler, which would otherwise flatter the ratio.
        Tuning tuning =
                Recommender.fit(LongTail.generate(1), FitOptions.defaults()).tuning();
        Cost small = measure(1, tuning);
        Cost large = measure(GROWTH, tuning);
        print("rebuild, s", small, large, Cost::rebuild);
        print("rebuild, processor s", small, large, Cost::rebuildCpu);
        print("peak live heap, MiB", small, large, Cost::peakHeap);
        print("stored model, MiB", small, large, Cost::modelSize);
        print("10 items with reasons, us", small, large, Cost::list);
    }

    private static Cost measure(int millions, Tuning tuning) throws IOException, InterruptedException {
        TrainingData data = LongTail.generate(millions);
        System.out.println(data.counts());
        Tuning known = new Tuning(tuning.settings(), Set.of(), data.counts(), data.traits(), tuning.validation());
        Timed.Work<Recommender> rebuild =
                () -> Recommender.fit(data, FitOptions.defaults().withPrevious(known));
        LiveHeap heap = new LiveHeap(SAMPLING_PER_MILLION.multipliedBy(millions));
        try (heap) {
            rebuild.run();
        }
        Timed<Recommender> again = Timed.median(ROUNDS, rebuild);
        IntUnaryOperator ranker = Timed.ranker(again.result(), LIMIT);
        Timed.microsPerList(data.userCount(), ranker);
        return new Cost(
                again.seconds(),
                again.cpuSeconds(),
                heap.peakBytes() / MEBIBYTE,
                storedBytes(again.result()) / MEBIBYTE,
                Timed.microsPerList(data.userCount(), ranker));
    }

    private static long storedBytes(Recommender model) throws IOException {
        Path file = Files.createTempFile("kindred", ".model");
        try (OutputStream out = Files.newOutputStream(file)) {
            model.writeTo(out);
            return Files.size(file);
        } finally {
            Files.delete(file);
        }
    }

    private static void print(String name, Cost small, Cost large, ToDoubleFunction<Cost> figure) {
        double before = figure.applyAsDouble(small);
        double after = figure.applyAsDouble(large);
        System.out.printf(Locale.ROOT, "%-28s %8.1f %8.1f  x %.1f%n", name, before, after, after / before);
    }
}
