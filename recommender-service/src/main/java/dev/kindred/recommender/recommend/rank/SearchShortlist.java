package dev.kindred.recommender.recommend.rank;

import dev.kindred.recommender.engine.Query;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.activity.Activity;
import dev.kindred.recommender.engine.evidence.CheckedShortlist;
import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Intent;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.RejectedItems;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Shortlist;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.search.match.Hits;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.roaringbitmap.RoaringBitmap;

/**
 * The results of a search in their order. Relevance leads. Taste, popularity and what others chose after this query each add
 * a bounded share to it, and never lift an item that lacks some of the words over one that has them.
 */
@Internal
public final class SearchShortlist implements Shortlist {
    private static final float TASTE = 0.2f;
    private static final float POPULARITY = 0.1f;
    private static final float CLICKS = 0.35f;

    /** So many of the best are read closely, whatever the page's length. */
    private static final int WINDOW = 40;

    private static final int WINDOW_WHILE_TYPING = 8;
    private static final int FAVOURITES = 40;
    private static final int MAX_FEW = 2_000;

    /** One result, and the parts of its score. */
    public record Result(int hit, int item, float relevance, float taste, float popularity, float clicks) {
        float score() {
            return relevance + taste + popularity + clicks;
        }

        Result atMost(float ceiling) {
            float kept = score() <= ceiling ? 1 : Math.max(0, ceiling - relevance) / (score() - relevance);
            return kept < 1 ? new Result(hit, item, relevance, kept * taste, kept * popularity, kept * clicks) : this;
        }
    }

    private final Hits hits;
    private final Candidates candidates;
    private final IntPredicate open;
    private final IntToDoubleFunction popular;
    private final Int2DoubleMap lifts = new Int2DoubleOpenHashMap(0);
    private final Int2DoubleMap tastes = new Int2DoubleOpenHashMap(0);
    private final Int2ObjectMap<Result> results = new Int2ObjectLinkedOpenHashMap<>();

    SearchShortlist(Hits hits, IntPredicate open, Candidates candidates) {
        this.hits = hits;
        this.open = open;
        this.candidates = candidates;
        this.popular = shareOfLeader(candidates.view().recommender());
        Inputs inputs = candidates.inputs();
        inputs.searcher()
                .orElseThrow()
                .lessons()
                .lifts(inputs.query().search().text())
                .forEach((itemId, lift) -> lifts.put(candidates.view().indexOf(itemId), lift.doubleValue()));
    }

    /** What is taken lately; and since events without a time are not counted there, also what is liked at all. */
    private static IntToDoubleFunction shareOfLeader(Recommender engine) {
        Activity activity = engine.featureStore().activity();
        Scores lately = activity.counts(activity.lately()).steady();
        double most = Math.max(1, engine.mostFans());
        return item -> (lately.score(item) + engine.fans(item) / most) / 2;
    }

    @Override
    public int[] best(int limit) {
        boolean typing = candidates.inputs().query().search().purpose() == Search.Purpose.SUGGESTIONS;
        int[] window = leading(Math.max(limit, typing ? WINDOW_WHILE_TYPING : WINDOW), open);
        if (window.length > 1 && hasTaste()) {
            int last = window[Math.min(limit, window.length) - 1];
            learnTaste(hits.roughRelevance(last) / (1 + TASTE));
        }
        return first(limit, withFavoured(window));
    }

    @Override
    public int[] reach(int limit, IntPredicate wanted) {
        return first(limit, leading(limit, open.and(wanted)));
    }

    /** The hits that look best before their titles are read. */
    private int[] leading(int limit, IntPredicate wanted) {
        TopK best = new TopK().reset(Math.max(1, Math.min(limit, hits.size())));
        for (int hit = 0; hit < hits.size(); hit++) {
            float relevance = hits.roughRelevance(hit);
            if (relevance * (1 + POPULARITY) >= best.floor()) {
                int item = hits.item(hit);
                float score = relevance * (1 + POPULARITY * popularity(item));
                if (score >= best.floor() && wanted.test(item)) {
                    best.offer(hit, score);
                }
            }
        }
        return best.sortedIndexes();
    }

    /** A root, since a few items have most of the feedback. */
    private float popularity(int item) {
        return (float) Math.sqrt(popular.applyAsDouble(item));
    }

    private boolean hasTaste() {
        return candidates.seed().likesAnything()
                || !candidates.inputs().context().interests().isEmpty();
    }

    /** Has the engine choose among all that match well enough to reach the page, which may be far more than the window. */
    private void learnTaste(float leastRelevance) {
        RejectedItems rejected = new RejectedItems(candidates.seed());
        RoaringBitmap near = RoaringBitmap.bitmapOfUnordered(IntStream.range(0, hits.size())
                .filter(hit -> hits.roughRelevance(hit) >= leastRelevance)
                .map(hits::item)
                .filter(item -> open.test(item) && !rejected.contains(item))
                .toArray());
        IntPredicate allowed = FewItems.among(near.cardinalityExceeds(MAX_FEW) ? null : near.toArray(), near::contains);
        CheckedShortlist liked = candidates
                .view()
                .recommender()
                .shortlist(
                        Intent.FOR_USER,
                        candidates.seed(),
                        new Query(candidates.inputs().rules().profile(), 1, allowed, true, 0));
        List<Scored> favourites = liked.scores().explain(liked.best(FAVOURITES));
        for (Scored scored : favourites) {
            if (scored.score() > 0 && scored.collaborative() + scored.content() > 0) {
                tastes.put(
                        scored.item(),
                        Math.sqrt(Math.min(1, scored.score() / favourites.get(0).score())));
            }
        }
    }

    private int[] withFavoured(int[] window) {
        if (tastes.isEmpty() && lifts.isEmpty()) {
            return window;
        }
        IntStream favoured = IntStream.range(0, hits.size())
                .filter(hit -> tastes.containsKey(hits.item(hit)) || lifts.containsKey(hits.item(hit)))
                .filter(hit -> open.test(hits.item(hit)));
        return IntStream.concat(Arrays.stream(window), favoured).distinct().toArray();
    }

    /** Scores these hits, and gives the items of the best. */
    private int[] first(int limit, int[] among) {
        float[] relevance = hits.relevance(among);
        Result[] scored = new Result[among.length];
        Arrays.setAll(scored, i -> result(among[i], relevance[i]));
        Arrays.sort(scored, (first, second) -> Float.compare(second.relevance, first.relevance));
        float ceiling = Float.MAX_VALUE;
        for (int i = 0; i < scored.length; i++) {
            if (hits.isComplete(scored[i].hit)) {
                ceiling = scored[i].relevance;
            } else {
                scored[i] = scored[i].atMost(Math.nextDown(ceiling));
            }
        }
        Arrays.sort(scored, (first, second) -> Float.compare(second.score(), first.score()));
        for (Result result : scored) {
            results.put(result.item, result);
        }
        int[] items = new int[Math.min(limit, scored.length)];
        Arrays.setAll(items, i -> scored[i].item);
        return items;
    }

    private Result result(int hit, float relevance) {
        int item = hits.item(hit);
        return new Result(
                hit,
                item,
                relevance,
                relevance * TASTE * (float) tastes.get(item),
                relevance * POPULARITY * popularity(item),
                relevance * CLICKS * (float) lifts.get(item));
    }

    @Override
    public void include(int[] items) {}

    @Override
    public float score(int item) {
        return results.get(item).score();
    }

    @Override
    public List<Pick> pick(int[] items) {
        List<Pick> picks = new ArrayList<>(items.length);
        for (int item : items) {
            Result result = results.get(item);
            Scored scored =
                    new Scored(item, result.taste + result.clicks, result.relevance, result.popularity, List.of());
            picks.add(new Pick(scored, Cause.MATCH));
        }
        return picks;
    }

    /** Of any item that matches, even if only a rule put it on the page. */
    public Result resultOf(int item) {
        if (!results.containsKey(item)) {
            first(1, leading(1, other -> other == item));
        }
        return results.get(item);
    }

    /** The best items that have all the words, the best first. */
    public IntStream leaders() {
        return results.values().stream()
                .filter(result -> hits.isComplete(result.hit))
                .limit(WINDOW_WHILE_TYPING)
                .mapToInt(Result::item);
    }
}
