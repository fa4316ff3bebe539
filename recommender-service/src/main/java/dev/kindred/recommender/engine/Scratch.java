package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.Slots;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import java.util.Objects;

/** A thread's working memory for one list. It outlives models, and grows to the largest it has served. */
final class Scratch {
    private static final ThreadLocal<Scratch> LOCAL = ThreadLocal.withInitial(Scratch::new);

    final Marks seen = new Marks();
    final Marks marked = new Marks();
    final Tally users = new Tally();
    final Tally collaborative = new Tally();
    final Tally content = new Tally();
    final TopK best = new TopK();
    final TopK candidates = new TopK();
    final Slots pooled = new Slots();
    final Slots shown = new Slots();
    final TopK reasons = new TopK();

    private Scratch() {}

    /** This thread's scratch, with the history's items marked as seen. */
    static Scratch forHistory(History history, int itemCount) {
        Scratch scratch = LOCAL.get();
        scratch.seen.reset(itemCount);
        for (int i = 0; i < history.size(); i++) {
            scratch.seen.add(Objects.checkIndex(history.item(i), itemCount));
        }
        return scratch;
    }
}
