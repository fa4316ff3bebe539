package dev.kindred.recommender.recommend.rank;

import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.Shortlist;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** The engine's shortlist, and after it the items that only fill up a list. */
@Internal
public final class RankedItems implements Shortlist {

    private final Shortlist scored;
    private final DoubleFunction<Stream<Pick>> fillers;
    private final IntSet listed = new IntOpenHashSet();
    private final Int2ObjectMap<Pick> filledIn = new Int2ObjectOpenHashMap<>(0);
    private double lowest;
    private boolean exhausted;

    /** @param fillers eligible ones in their order, given the lowest score before them */
    RankedItems(Shortlist scored, DoubleFunction<Stream<Pick>> fillers) {
        this.scored = scored;
        this.fillers = fillers;
    }

    @Override
    public int[] best(int limit) {
        int[] best = scored.best(limit);
        listed.addAll(IntList.of(best));
        exhausted = best.length < limit;
        lowest = best.length == 0 ? 0 : scored.score(best[best.length - 1]);
        return best;
    }

    @Override
    public int[] reach(int limit, IntPredicate wanted) {
        int[] found = exhausted ? new int[0] : scored.reach(limit, wanted);
        listed.addAll(IntList.of(found));
        if (found.length >= limit) {
            return found;
        }
        IntList all = new IntArrayList(found);
        IntPredicate fills = item -> !listed.contains(item) && wanted.test(item);
        fillers.apply(lowest)
                .filter(pick -> fills.test(pick.scored().item()))
                .limit(limit - found.length)
                .forEach(pick -> {
                    filledIn.put(pick.scored().item(), pick);
                    all.add(pick.scored().item());
                });
        return all.toIntArray();
    }

    @Override
    public void include(int[] items) {
        scored.include(scoredAmong(items));
    }

    @Override
    public float score(int item) {
        return filledIn.containsKey(item) ? 0 : scored.score(item);
    }

    @Override
    public List<Pick> pick(int[] items) {
        Iterator<Pick> picks = scored.pick(scoredAmong(items)).iterator();
        List<Pick> all = new ArrayList<>(items.length);
        for (int item : items) {
            all.add(filledIn.containsKey(item) ? filledIn.get(item) : picks.next());
        }
        return all;
    }

    /** Present for a search with a text. */
    public Optional<SearchShortlist> search() {
        return scored instanceof SearchShortlist search ? Optional.of(search) : Optional.empty();
    }

    /** Without those that only fill up the list. */
    public int[] scoredAmong(int[] items) {
        return filledIn.isEmpty()
                ? items
                : Arrays.stream(items)
                        .filter(item -> !filledIn.containsKey(item))
                        .toArray();
    }
}
