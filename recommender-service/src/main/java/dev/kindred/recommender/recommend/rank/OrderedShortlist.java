package dev.kindred.recommender.recommend.rank;

import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.Shortlist;
import dev.kindred.recommender.engine.math.FewItems;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;

/** A shortlist of a list whose order is all that counts, such as the latest items. A place is worth less the later it is. */
final class OrderedShortlist implements Shortlist {

    /** The place that is worth half of the first. */
    private static final float HALF = 10;

    private final BiFunction<Integer, IntPredicate, List<Pick>> lister;
    private final IntPredicate allowed;
    private final Int2ObjectMap<Pick> picks = new Int2ObjectOpenHashMap<>();
    private final Int2IntMap places = new Int2IntOpenHashMap();

    /** @param lister gives the first so many allowed items */
    OrderedShortlist(BiFunction<Integer, IntPredicate, List<Pick>> lister, IntPredicate allowed) {
        this.lister = lister;
        this.allowed = allowed;
    }

    @Override
    public int[] best(int limit) {
        return reach(limit, item -> true);
    }

    @Override
    public int[] reach(int limit, IntPredicate wanted) {
        List<Pick> found = lister.apply(limit, FewItems.both(allowed, wanted));
        for (Pick pick : found) {
            places.putIfAbsent(pick.scored().item(), picks.size());
            picks.put(pick.scored().item(), pick);
        }
        return found.stream().mapToInt(pick -> pick.scored().item()).toArray();
    }

    @Override
    public void include(int[] items) {}

    @Override
    public float score(int item) {
        return HALF / (HALF + places.get(item));
    }

    @Override
    public List<Pick> pick(int[] items) {
        return Arrays.stream(items).mapToObj(picks::get).toList();
    }
}
