package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;

/**
 * Brings the regression's graph up to date with one regression for each stale item. That gives the links to the item.
 * Links from it would take the regressions of all its neighbours, so they are estimated: the weights of two items on each
 * other differ by the ratio of their penalised masses. The graph has been diffused, so the new links are too.
 */
@Internal
public final class LinkUpdate {
    private final WeightedRows before;
    private final Carryover carryover;
    private final float diffusion;

    /** For each item, its links to stale items, strongest first. */
    private final WeightedRows incoming;

    /** For each stale item, its estimated links. */
    private final WeightedRows outgoing;

    private LinkUpdate(
            WeightedRows before, Carryover carryover, float diffusion, WeightedRows incoming, WeightedRows outgoing) {
        this.before = before;
        this.carryover = carryover;
        this.diffusion = diffusion;
        this.incoming = incoming;
        this.outgoing = outgoing;
    }

    /** @param before made by {@link Links#raised} and {@link Links#diffused} with this exponent and diffusion */
    public static WeightedRows of(
            WeightedRows before, GraphJob job, double exponent, float diffusion, Carryover carryover, Parallel parallel)
            throws InterruptedException {
        WeightedRows predictors = carryover.staleRows(job::solver, parallel);
        LinkUpdate update = new LinkUpdate(
                before,
                carryover,
                diffusion,
                Links.raised(Links.strongest(predictors.transpose(), Links.MAX_REGRESSED, parallel), exponent),
                Links.raised(job.mirrored(predictors), exponent));
        int items = carryover.itemCount();
        return WeightedRows.compute(0, items, items, parallel, () -> update.new Rows());
    }

    private final class Rows implements WeightedRows.RowSource {
        private final Tally sums = new Tally();
        private final TopK best = new TopK();

        @Override
        public void fill(int item, WeightedRows.Builder row) {
            int old = carryover.indexBefore(item);
            int from = old == Carryover.ABSENT ? 0 : before.links().start(old);
            int to = old == Carryover.ABSENT ? 0 : before.links().end(old);
            sums.reset(carryover.itemCount());
            sums.addRow(incoming, item, Integer.MAX_VALUE, 1);
            if (carryover.isStale(item)) {
                estimate(item);
            } else {
                diffuse(from, Math.min(to, from + Links.FIRST_STEP));
            }
            best.reset(diffusion == 0 ? Links.MAX_REGRESSED : Math.max(to - from, Links.MIN_DIFFUSED));
            for (int entry = from; entry < to; entry++) {
                keep(item, carryover.indexNow(before.links().columns()[entry]), before.weights()[entry]);
            }
            sums.offerTo(best, item);
            row.addSorted(best);
        }

        /** An old link stays unless its target is stale, or an estimate is stronger. */
        private void keep(int item, int target, float weight) {
            if (target == Carryover.ABSENT || carryover.isStale(target)) {
                return;
            }
            if (carryover.isStale(item)) {
                sums.add(target, Math.max(0, weight - sums.get(target)));
            } else {
                best.offer(target, weight);
            }
        }

        /** Follows these links of the old graph, and then the new links. */
        private void diffuse(int from, int to) {
            float total = 0;
            for (int entry = from; entry < to; entry++) {
                total += before.weights()[entry];
            }
            for (int entry = from; entry < to && diffusion > 0; entry++) {
                int next = carryover.indexNow(before.links().columns()[entry]);
                if (next != Carryover.ABSENT) {
                    sums.addRow(incoming, next, Links.SECOND_STEP, diffusion * before.weights()[entry] / total);
                }
            }
        }

        /** Follows the new links, and then those of the old graph, which hold a second step already. */
        private void estimate(int item) {
            for (int entry = outgoing.links().start(item);
                    entry < outgoing.links().end(item);
                    entry++) {
                int target = outgoing.links().columns()[entry];
                if (!carryover.isStale(target)) {
                    sums.add(target, outgoing.weights()[entry]);
                }
            }
            sums.offerTo(best.reset(diffusion > 0 ? Links.FIRST_STEP : 0));
            int count = best.cut();
            float total = 0;
            for (int i = 0; i < count; i++) {
                total += best.score(i);
            }
            for (int i = 0; i < count; i++) {
                float share = diffusion * best.score(i) / total;
                sums.addRow(incoming, best.index(i), Links.SECOND_STEP, share);
                addKept(carryover.indexBefore(best.index(i)), share / (1 + diffusion));
            }
        }

        private void addKept(int old, float factor) {
            if (old == Carryover.ABSENT) {
                return;
            }
            int from = before.links().start(old);
            for (int entry = from; entry < from + Math.min(before.links().length(old), Links.SECOND_STEP); entry++) {
                int target = carryover.indexNow(before.links().columns()[entry]);
                if (target != Carryover.ABSENT && !carryover.isStale(target)) {
                    sums.add(target, factor * before.weights()[entry]);
                }
            }
        }
    }
}
