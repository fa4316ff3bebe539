package dev.kindred.recommender.engine.list;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.math.Bands;
import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.Slots;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.floats.FloatArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** A thread's working memory for one list. It outlives models, and grows to the largest it has served. */
@Internal
public final class Scratch {
    private static final ThreadLocal<Scratch> LOCAL = ThreadLocal.withInitial(Scratch::new);

    public final Marks seen = new Marks();
    public final Marks marked = new Marks();
    public final Marks people = new Marks();
    public final Tally users = new Tally();
    public final Tally collaborative = new Tally();
    public final Tally content = new Tally();
    public final TopK best = new TopK();
    public final TopK candidates = new TopK();
    public final Slots nominated = new Slots();
    public final Slots pooled = new Slots();
    public final Slots shown = new Slots();
    public final TopK reasons = new TopK();

    private final Spares<Tally> tallies = new Spares<>(Tally::new);
    private final Spares<Bands> bands = new Spares<>(Bands::new);
    private float[] floats = new float[0];

    /** Hands each one out once for a list, and makes more as they are needed. */
    private static final class Spares<T> {
        private final Supplier<T> maker;
        private final List<T> made = new ArrayList<>();
        private int inUse;

        Spares(Supplier<T> maker) {
            this.maker = maker;
        }

        T take() {
            if (inUse == made.size()) {
                made.add(maker.get());
            }
            return made.get(inUse++);
        }
    }

    private Scratch() {}

    /** A tally that nothing else uses during this list. The caller resets it. */
    public Tally spareTally() {
        return tallies.take();
    }

    /** Bands that nothing else uses during this list. */
    public Bands spareBands() {
        return bands.take();
    }

    /** At least so many numbers, of any value. The next call gives the same. */
    public float[] floats(int size) {
        floats = FloatArrays.grow(floats, size, 0);
        return floats;
    }

    /** This thread's scratch, with the history's items marked as seen. */
    public static Scratch forHistory(History history, int itemCount) {
        Scratch scratch = LOCAL.get();
        scratch.tallies.inUse = 0;
        scratch.bands.inUse = 0;
        scratch.seen.reset(itemCount);
        for (int i = 0; i < history.size(); i++) {
            int item = Objects.checkIndex(history.item(i), itemCount);
            if (history.isSeen(i)) {
                scratch.seen.add(item);
            }
        }
        return scratch;
    }
}
