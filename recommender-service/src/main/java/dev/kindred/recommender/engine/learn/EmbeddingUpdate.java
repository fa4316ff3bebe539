package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Carries the latent space over to an update. A stale item that had no direction takes the mean of those that it links
 * to, and the mean length of the items that have about as many users.
 */
@Internal
public final class EmbeddingUpdate {
    private static final int PLACED_AMONG = 30;

    private EmbeddingUpdate() {}

    /** @param graph with its strongest links first */
    public static Embeddings of(Embeddings before, Carryover carryover, WeightedRows graph, int[] userCounts) {
        Embeddings now = before.blank(carryover.itemCount());
        double[] lengthSums = new double[Integer.SIZE + 1];
        int[] peers = new int[lengthSums.length];
        for (int item = 0; item < carryover.itemCount(); item++) {
            int old = carryover.indexBefore(item);
            if (old != Carryover.ABSENT && before.length(old) > 0 && userCounts[item] > 0) {
                now.copy(item, before, old);
                lengthSums[magnitude(userCounts[item])] += before.length(old);
                peers[magnitude(userCounts[item])]++;
            }
        }
        for (int item = 0; item < carryover.itemCount(); item++) {
            if (now.length(item) == 0 && userCounts[item] > 0 && carryover.isStale(item)) {
                int like = nearestWithPeers(peers, magnitude(userCounts[item]));
                now.place(item, sumOfLinks(now, graph, item), (float) (lengthSums[like] / Math.max(1, peers[like])));
            }
        }
        return now;
    }

    private static int magnitude(int count) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(count);
    }

    private static int nearestWithPeers(int[] peers, int wanted) {
        return IntStream.range(0, peers.length)
                .filter(magnitude -> peers[magnitude] > 0)
                .boxed()
                .min(Comparator.comparingInt(magnitude -> Math.abs(magnitude - wanted)))
                .orElse(wanted);
    }

    private static float[] sumOfLinks(Embeddings space, WeightedRows graph, int item) {
        float[] sum = new float[space.rank()];
        int from = graph.links().start(item);
        for (int entry = from; entry < from + Math.min(graph.links().length(item), PLACED_AMONG); entry++) {
            space.addTo(sum, graph.links().columns()[entry], graph.weights()[entry]);
        }
        return sum;
    }
}
