package dev.kindred.bench.ranking;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;

import dev.kindred.bench.ranking.TillSplit.Line;
import dev.kindred.bench.ranking.TillSplit.Product;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.Query;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.list.Intent;
import dev.kindred.recommender.engine.list.Shortlist;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.text.Description;
import dev.kindred.recommender.engine.value.ValueScores;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures values and audiences against popularity, on a till's orders that are parted in time. */
final class TillBenchmark {
    private static final int VALUES = 10;
    private static final int USERS = 100;
    private static final int LEAST_BUYERS = 5;
    private static final long LATELY = Duration.ofDays(90).toMillis();

    private final TillSplit split;
    private final TrainingData training;
    private final Recommender model;
    private final Map<Integer, Set<Integer>> owners;
    private final List<Line> recent;

    TillBenchmark(TillSplit split, TrainingData training, Recommender model) {
        this.split = split;
        this.training = training;
        this.model = model;
        this.owners = sets(split.past().stream(), Line::item, Line::user);
        long cut = split.future().get(0).time();
        this.recent =
                split.past().stream().filter(line -> line.time() > cut - LATELY).toList();
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        TillSplit split =
                TillSplit.read(Path.of(arguments[0]), LocalDate.parse(arguments[1]), LocalDate.parse(arguments[2]));
        TrainingData training = split.training();
        System.out.println(training.counts());
        TillBenchmark benchmark = new TillBenchmark(split, training, Recommender.fit(training, FitOptions.defaults()));
        benchmark.audiences();
        benchmark.values();
    }

    /** The data has no brands. Codes that start alike are a series, and a title's last word is mostly the kind of thing. */
    void values() {
        for (boolean includeSeen : List.of(true, false)) {
            values("series", product -> product.code().substring(0, 3), includeSeen);
            values("kinds", product -> product.title().substring(product.title().lastIndexOf(' ') + 1), includeSeen);
        }
    }

    private void values(String name, Function<Product, String> field, boolean includeSeen) {
        List<String> values = split.items().stream().map(field).toList();
        Function<Line, String> valueOf = line -> values.get(line.item());
        Map<Integer, Set<String>> wanted = sets(
                split.future().stream()
                        .filter(line -> line.user() < training.userCount() && (includeSeen || isFirst(line))),
                Line::user,
                valueOf);
        Map<String, IntFunction<List<String>>> lists = new LinkedHashMap<>();
        List<String> ever = byMost(split.past(), valueOf, Line::user);
        List<String> lately = byMost(recent, valueOf, Line::user);
        lists.put("popular", user -> ever);
        lists.put("popular lately", user -> lately);
        Map<Integer, List<Line>> own = split.past().stream().collect(groupingBy(Line::user));
        lists.put(
                "own, then popular lately",
                user -> Stream.concat(
                                byMost(own.getOrDefault(user, List.of()), valueOf, Line::item).stream(),
                                lately.stream())
                        .distinct()
                        .limit(VALUES)
                        .toList());
        lists.put("Kindred", user -> valuesFor(training.history(user), values, includeSeen));
        print("%d %s, of %s items".formatted(ever.size(), name, includeSeen ? "all" : "unseen"), wanted, lists, VALUES);
    }

    private List<String> valuesFor(History history, List<String> values, boolean includeSeen) {
        Shortlist list =
                model.shortlist(Intent.FOR_USER, history, new Query(Profile.DEFAULT, 1, item -> true, includeSeen, 0));
        return ValueScores.<String>rank(
                        model.featureStore(), history, list, item -> true, item -> List.of(values.get(item)))
                .stream()
                .map(ValueScores.Ranked::value)
                .toList();
    }

    /** New items are laid over the model by their titles, as a server does with those written since its build. */
    void audiences() {
        SortedMap<Integer, Description> arrivals = new TreeMap<>();
        for (int item = training.itemCount(); item < split.items().size(); item++) {
            arrivals.put(item, split.items().get(item).describe());
        }
        FeatureStore built = model.featureStore();
        Recommender live = model.with(built.with(built.descriptions().with(arrivals)));
        audiences("audiences of old items", live, line -> line.item() < training.itemCount());
        audiences("audiences of new items", live, line -> line.item() >= training.itemCount());
    }

    private void audiences(String name, Recommender live, Predicate<Line> counts) {
        Map<Integer, Set<Integer>> wanted = sets(
                split.future().stream().filter(counts.and(line -> line.user() < training.userCount() && isFirst(line))),
                Line::item,
                Line::user);
        wanted.values().removeIf(buyers -> buyers.size() < LEAST_BUYERS);
        Map<String, IntFunction<List<Integer>>> lists = new LinkedHashMap<>();
        lists.put("most items", lacking(byMost(split.past(), Line::user, Line::item)));
        lists.put("most items lately", lacking(byMost(recent, Line::user, Line::item)));
        lists.put("most orders", lacking(byMost(split.past(), Line::user, Line::order)));
        lists.put(
                "Kindred",
                item -> Arrays.stream(live.audienceOf(item).best(USERS, lacks(item)))
                        .boxed()
                        .toList());
        print(name, wanted, lists, USERS);
    }

    private IntFunction<List<Integer>> lacking(List<Integer> users) {
        return item -> users.stream().filter(lacks(item)::test).limit(USERS).toList();
    }

    private IntPredicate lacks(int item) {
        Set<Integer> having = owners.getOrDefault(item, Set.of());
        return user -> !having.contains(user);
    }

    private boolean isFirst(Line line) {
        return lacks(line.item()).test(line.user());
    }

    private static <K, V> Map<K, Set<V>> sets(Stream<Line> lines, Function<Line, K> key, Function<Line, V> member) {
        return lines.collect(groupingBy(key, LinkedHashMap::new, mapping(member, toSet())));
    }

    /** The keys with the most distinct members first. */
    private static <K> List<K> byMost(List<Line> lines, Function<Line, K> key, Function<Line, Integer> member) {
        return sets(lines.stream(), key, member).entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> -entry.getValue().size()))
                .map(Map.Entry::getKey)
                .toList();
    }

    private static <T> void print(
            String name, Map<Integer, Set<T>> wanted, Map<String, IntFunction<List<T>>> lists, int length) {
        String figures = lists.entrySet().stream()
                .map(list -> String.format(
                        Locale.ROOT,
                        "%s %.3f",
                        list.getKey(),
                        wanted.entrySet().stream()
                                .mapToDouble(
                                        each -> ndcg(list.getValue().apply(each.getKey()), each.getValue(), length))
                                .average()
                                .orElse(0)))
                .collect(Collectors.joining("; "));
        System.out.printf(Locale.ROOT, "%s, %d lists, NDCG@%d: %s%n", name, wanted.size(), length, figures);
    }

    private static <T> double ndcg(List<T> list, Set<T> wanted, int length) {
        return gain(IntStream.range(0, Math.min(length, list.size())).filter(place -> wanted.contains(list.get(place))))
                / gain(IntStream.range(0, Math.min(length, wanted.size())));
    }

    private static double gain(IntStream places) {
        return places.mapToDouble(place -> 1 / Math.log(place + 2)).sum();
    }
}
