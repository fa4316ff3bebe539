package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.math.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Measures lists against held-out feedback. */
public final class Evaluation {
    private final List<TestCase> cases;
    private final int itemCount;
    private final int k;
    private final Parallel parallel;

    /** Makes one user's list of item indexes, best first. It is called from several threads. */
    public interface Lister {
        int[] list(History history);
    }

    /** @param k the length of the lists */
    public Evaluation(List<TestCase> cases, int itemCount, int k, int threads) {
        if (cases.isEmpty()) {
            throw new IllegalArgumentException("an evaluation needs a test case");
        }
        this.cases = List.copyOf(cases);
        this.itemCount = itemCount;
        this.k = k;
        parallel = new Parallel(threads);
    }

    public Quality measure(Lister lister) throws InterruptedException {
        int[][] lists = new int[cases.size()][];
        parallel.forEach(lists.length, i -> lists[i] = lister.list(cases.get(i).history()));
        double recall = 0;
        double ndcg = 0;
        double hits = 0;
        BitSet shown = new BitSet(itemCount);
        for (int i = 0; i < lists.length; i++) {
            double found = cases.get(i).recall(lists[i]);
            recall += found;
            hits += found > 0 ? 1 : 0;
            ndcg += cases.get(i).ndcg(lists[i], k);
            Arrays.stream(lists[i]).forEach(shown::set);
        }
        return new Quality(
                recall / lists.length,
                ndcg / lists.length,
                hits / lists.length,
                (double) shown.cardinality() / itemCount);
    }
}
