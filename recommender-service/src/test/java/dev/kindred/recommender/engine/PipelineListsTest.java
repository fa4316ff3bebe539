package dev.kindred.recommender.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Intent;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.engine.timeline.Timeline;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** What holds for every list of a ranker or a hybrid, with items and events that are newer than the model. */
@SuppressWarnings("deprecation") // It uses released methods that the service has no need of.
class PipelineListsTest {
    @Property(seed = "1", tries = 400)
    void aListIsSortedDistinctAllowedAndUnseenAndHoldsAllThatTheModelKnows(
            @ForAll Pipeline pipeline,
            @ForAll long seed,
            @ForAll Profile profile,
            @ForAll Intent intent,
            @ForAll @IntRange(min = 1, max = 200) int limit,
            @ForAll @IntRange(min = 1, max = 20) int oneIn,
            @ForAll boolean includeSeen) {
        History history = history(pipeline, seed);
        boolean withSeen = intent.isOwn() || (includeSeen && intent != Intent.SIMILAR && intent != Intent.TOGETHER);
        Set<Integer> seen = withSeen ? Set.of() : seen(history);
        IntPredicate allowed = item -> item % oneIn == 0;
        IntPredicate eligible = allowed.and(item -> !seen.contains(item));

        List<Scored> list =
                scored(pipeline.live().pick(intent, history, new Query(profile, limit, allowed, includeSeen, 0)));

        long known = IntStream.range(0, intent.isOwn() ? 0 : pipeline.data.itemCount())
                .filter(eligible)
                .count();
        assertThat(list.stream().map(Scored::item))
                .hasSizeBetween((int) Math.min(limit, known), limit)
                .doesNotHaveDuplicates()
                .allMatch(eligible::test);
        assertThat(list)
                .allMatch(result -> Double.isFinite(result.score()))
                .isSortedAccordingTo(Comparator.comparingDouble((Scored result) -> -(float) result.score())
                        .thenComparing(Scored::item));
    }

    /** Only texts are read otherwise: exactly, rather than by a search. */
    @Property(seed = "20", tries = 300)
    void namingTheFewAllowedItemsGivesTheSameList(
            @ForAll Pipeline pipeline,
            @ForAll long seed,
            @ForAll Profile profile,
            @ForAll Intent intent,
            @ForAll @IntRange(min = 1, max = 30) int limit) {
        History history = history(pipeline, seed);
        int[] few = new Random(seed)
                .ints(25, 0, pipeline.live().itemCount() + 3)
                .distinct()
                .sorted()
                .toArray();
        IntPredicate allowed = item -> item % 5 > 0 && Arrays.binarySearch(few, item) >= 0;
        Function<IntPredicate, List<Integer>> list = test ->
                scored(pipeline.live().pick(intent, history, new Query(profile, limit, test, false, 0))).stream()
                        .map(Scored::item)
                        .toList();

        List<Integer> named = list.apply(FewItems.among(few, allowed));

        if (intent == Intent.POPULAR
                || intent == Intent.TRENDING
                || (profile == Profile.CLASSIC && intent != Intent.TOGETHER)) {
            assertThat(named).isEqualTo(list.apply(allowed));
        } else {
            List<Integer> built = list.apply(allowed).stream()
                    .filter(item -> item < pipeline.data.itemCount())
                    .toList();
            assertThat(named)
                    .hasSizeBetween(built.size(), limit)
                    .doesNotHaveDuplicates()
                    .allMatch(allowed::test);
            assertThat(named.size() == limit || named.containsAll(built)).isTrue();
        }
    }

    @Property(seed = "21", tries = 20)
    void aListOfWhatOthersTakeAsksOnlyAboutTheNamedItems(@ForAll Pipeline pipeline, @ForAll Profile profile) {
        int[] few = {3, 11, pipeline.data.itemCount() - 1};
        Set<Integer> asked = new HashSet<>();
        IntPredicate allowed = FewItems.among(few, item -> {
            asked.add(item);
            return Arrays.binarySearch(few, item) >= 0;
        });

        for (Intent intent : List.of(Intent.FOR_USER, Intent.POPULAR, Intent.TRENDING)) {
            assertThat(pipeline.live().pick(intent, History.EMPTY, new Query(profile, 10, allowed, false, 0)))
                    .hasSize(3);
        }
        assertThat(asked).hasSize(3);
    }

    @Property(seed = "2", tries = 200)
    void aShortListIsTheStartOfALongerOne(
            @ForAll Pipeline pipeline,
            @ForAll long seed,
            @ForAll Intent intent,
            @ForAll @IntRange(min = 1, max = 120) int limit,
            @ForAll @IntRange(min = 1, max = 3) int oneIn,
            @ForAll @IntRange(max = 2) int halves,
            @ForAll boolean includeSeen) {
        History history = history(pipeline, seed);
        IntFunction<List<Pick>> list = length -> pipeline.live()
                .pick(
                        intent,
                        history,
                        new Query(Profile.TUNED, length, item -> item % oneIn == 0, includeSeen, halves / 2.0));

        assertThat(list.apply(1000).stream().limit(limit).toList()).isEqualTo(list.apply(limit));
    }

    @Property(seed = "3", tries = 100)
    void rankingGivenItemsAgreesWithTheList(@ForAll Pipeline pipeline, @ForAll long seed) {
        History history = history(pipeline, seed);
        Ranking list = pipeline.live().recommend(history, Query.top(Profile.TUNED, 15));
        int[] items = list.items().stream().mapToInt(Scored::item).sorted().toArray();

        assertThat(pipeline.live().rank(history, items, Profile.TUNED)).isEqualTo(list);
    }

    @Property(seed = "4", tries = 100)
    void anyItemsCanBeRankedForAnyHistory(@ForAll Pipeline pipeline, @ForAll long seed, @ForAll boolean newcomer) {
        History history = newcomer ? History.EMPTY : history(pipeline, seed);
        int[] items = history(pipeline, ~seed).items();

        Ranking ranking = pipeline.live().rank(history, items, Profile.TUNED);

        assertThat(Market.items(ranking)).containsExactlyInAnyOrderElementsOf(IntList.of(items));
    }

    @Property(seed = "5", tries = 200)
    void everyReasonIsTrueToItsCause(
            @ForAll Pipeline pipeline, @ForAll long seed, @ForAll Intent intent, @ForAll boolean includeSeen) {
        History history = history(pipeline, seed);
        List<Integer> liked = IntList.of(history.liked(Integer.MAX_VALUE));
        Query query = new Query(Profile.TUNED, 20, Query.ALL_ITEMS, includeSeen, 0);

        for (Pick pick : pipeline.live().pick(intent, history, query)) {
            Scored result = pick.scored();
            assertThat(pick.cause().signal()).as("%s", pick).isEqualTo(result.signal());
            assertThat(result.because())
                    .hasSizeLessThanOrEqualTo(result.signal() == Signal.POPULARITY ? 0 : 3)
                    .doesNotHaveDuplicates()
                    .doesNotContain(result.item())
                    .allMatch(liked::contains);
            assertThat(holds(pick, history, pipeline.live().featureStore()))
                    .as("%s", pick)
                    .isTrue();
        }
    }

    @Test
    void whatPeopleOftenChooseNextHasThatManyWhoDid() {
        Pipeline shop = Pipeline.SHOP_RANKER;
        Query query = new Query(Profile.TUNED, 10, Query.ALL_ITEMS, false, 0);

        List<Pick> next = IntStream.range(0, 40)
                .mapToObj(user -> shop.model().pick(Intent.FOR_USER, shop.data.history(user), query))
                .flatMap(List::stream)
                .filter(pick -> pick.cause() == Cause.TAKEN_NEXT)
                .toList();

        assertThat(next)
                .isNotEmpty()
                .allSatisfy(pick -> assertThat(pick.support())
                        .isGreaterThanOrEqualTo(3)
                        .isIn(pick.scored().because().stream()
                                .map(seed ->
                                        wentOn(shop.data, seed, pick.scored().item()))
                                .toList()));
    }

    private static int wentOn(TrainingData data, int from, int to) {
        return (int) IntStream.range(0, data.userCount())
                .mapToObj(data.particulars().timelines()::row)
                .filter(timeline -> minutes(timeline, from)
                        .anyMatch(first -> minutes(timeline, to).anyMatch(then -> then > first)))
                .count();
    }

    private static IntStream minutes(Timeline timeline, int item) {
        return IntStream.range(timeline.from(), timeline.to())
                .filter(entry -> timeline.items()[entry] == item)
                .map(entry -> timeline.minutes()[entry]);
    }

    private static boolean holds(Pick pick, History history, FeatureStore featureStore) {
        int item = pick.scored().item();
        Timeline timeline = history.events().timeline();
        List<Action.Nature> done = IntStream.range(timeline.from(), timeline.to())
                .filter(entry -> timeline.items()[entry] == item && timeline.opinions()[entry] > 0)
                .mapToObj(timeline::nature)
                .toList();
        long purchases = done.stream().filter(Action.Nature.PURCHASE::equals).count();
        return switch (pick.cause()) {
            case BOUGHT_BEFORE -> purchases > 0;
            case BOUGHT_REGULARLY -> purchases >= 3;
            case CHOSEN_BEFORE -> !done.isEmpty();
            case CHOSEN_REGULARLY -> done.size() >= 3;
            case VIEWED_RECENTLY -> done.contains(Action.Nature.LOOK);
            case TAKEN_NEXT -> isLinked(pick, featureStore.graphs().next());
            case BOUGHT_TOGETHER, CHOSEN_TOGETHER, SOMETIMES_BOUGHT_TOGETHER, SOMETIMES_CHOSEN_TOGETHER ->
                isLinked(pick, featureStore.graphs().basket());
            case NEW ->
                item >= featureStore.blend().itemCount()
                        || featureStore.descriptions().published(item) > Newsroom.END - 8 * EventScript.DAY;
            case TRENDING -> featureStore.activity().firstTaken(item) != Timeline.UNDATED;
            case INTEREST, MATCH, POPULAR_WITH_PEERS -> false;
            case SIMILAR, ALIKE_USERS, RELATED, POPULAR, FILLER -> true;
        };
    }

    private static boolean isLinked(Pick pick, WeightedRows graph) {
        return !pick.scored().because().isEmpty()
                && pick.scored().because().stream()
                        .allMatch(seed -> IntList.of(graph.links().row(seed))
                                .contains(pick.scored().item()));
    }

    @Test
    void aNewItemHasNeighboursThatReadLikeItInBothProfiles() {
        int arrival = Newsroom.ARTICLES + 1;

        for (Profile profile : Profile.values()) {
            List<Pick> similar =
                    Pipeline.NEWS_RANKER.live().pick(Intent.SIMILAR, History.ofLikes(arrival), Query.top(profile, 10));

            assertThat(similar).hasSize(10).allSatisfy(pick -> {
                assertThat(pick.scored().item() % Newsroom.TOPICS).isEqualTo(arrival % Newsroom.TOPICS);
                assertThat(pick.cause()).isEqualTo(Cause.SIMILAR);
                assertThat(pick.scored().because()).containsExactly(arrival);
            });
        }
    }

    @Test
    void aFilterForNewItemsFindsThoseThatReadLikeTheHistoryFirst() {
        Query arrivals = new Query(Profile.TUNED, 1, item -> item >= Grocery.PRODUCTS, false, 0);

        for (Pipeline pipeline : List.of(Pipeline.SHOP_HYBRID, Pipeline.SHOP_RANKER)) {
            assertThat(Market.items(pipeline.live().recommend(History.ofLikes(44, 57, 70), arrivals)))
                    .as("%s", pipeline)
                    .containsExactly(135);
        }
    }

    @Test
    void threadsShareARankerWithoutDisturbingEachOther() {
        IntFunction<Ranking> list = seed -> {
            Pipeline pipeline = Pipeline.values()[seed % Pipeline.values().length];
            return pipeline.live().recommend(history(pipeline, seed), Query.top(Profile.TUNED, 10));
        };
        List<Ranking> inTurn = IntStream.range(0, 200).mapToObj(list).toList();

        assertThat(IntStream.range(0, 200).parallel().mapToObj(list).toList()).isEqualTo(inTurn);
    }

    private static History history(Pipeline pipeline, long seed) {
        return pipeline.history(seed, pipeline.data.itemCount() + Pipeline.ARRIVALS);
    }

    private static Set<Integer> seen(History history) {
        return IntStream.range(0, history.size())
                .filter(history::isSeen)
                .mapToObj(history::item)
                .collect(Collectors.toSet());
    }

    private static List<Scored> scored(List<Pick> picks) {
        return picks.stream().map(Pick::scored).toList();
    }
}
