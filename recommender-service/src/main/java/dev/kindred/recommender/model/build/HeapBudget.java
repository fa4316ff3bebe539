package dev.kindred.recommender.model.build;

import dev.kindred.recommender.catalog.CatalogSize;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.Trait;
import dev.kindred.recommender.engine.ranker.RankingModels;
import dev.kindred.recommender.model.HeapTooSmall;
import java.util.Locale;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a build may take of the heap.
 *
 * @param heldBytes what stays in the heap meanwhile: the serving model and the edits since
 */
record HeapBudget(long heapBytes, int threads, long heldBytes) {
    static final double USABLE_SHARE = 0.9;

    private static final Logger LOG = LoggerFactory.getLogger(HeapBudget.class);

    /** What the advice adds for the caches, the next build's serving model and the collector. */
    private static final int ADVISED_FACTOR = 2;

    /** A part leaves the rest for its own model, which serves during the next build. So each build takes as much. */
    private static final double PART_SHARE = 0.55;

    private static final long LEAST_PART_BYTES = 16 << 20;

    /**
     * What a build would hold.
     *
     * @param counts with every event as an interaction
     * @param takenItems those with events
     * @param catalogueBytes the items as JSON, which a build holds in a growing buffer, in the model and in its chunks
     */
    record Load(Counts counts, int takenItems, Set<Trait> traits, long catalogueBytes) {
        Load with(long events, long items) {
            return new Load(
                    new Counts(counts.users(), counts.items(), (int) events), (int) items, traits, catalogueBytes);
        }

        /** Each new item counts as one with events. */
        Load plus(long events, int items, long bytes) {
            return new Load(
                    new Counts(counts.users(), counts.items() + items, (int)
                            Math.min(Integer.MAX_VALUE, events() + events)),
                    takenItems + Math.max(0, items),
                    traits,
                    catalogueBytes + bytes);
        }

        int events() {
            return counts.interactions();
        }
    }

    boolean fits(Load load) {
        return heldBytes + needed(load) <= USABLE_SHARE * heapBytes;
    }

    /** Whether a ranker can be learned beside the draft of this data. The log says so if not. */
    boolean holdsRanker(TrainingData data) {
        Load load = new Load(data.counts(), data.userItems().usedColumnCount(), data.traits(), 0);
        HeapBudget rest = besideRanker(load);
        if (!rest.fits(load)) {
            LOG.warn("No ranker was learned: {}", rest.refusal(load).getMessage());
        }
        return rest.fits(load);
    }

    /** What is left while a ranker is learned. */
    HeapBudget besideRanker(Load load) {
        long build = Recommender.heapToFit(load.counts, load.takenItems, load.traits, threads);
        long examples = RankingModels.heapForExamples(load.counts, load.traits.contains(Trait.ORDER), build);
        return new HeapBudget(heapBytes, threads, heldBytes + examples);
    }

    private HeapTooSmall refusal(Load load) {
        return new HeapTooSmall(String.format(
                Locale.ROOT,
                "building a model of %,d items and %,d interactions needs about %,d MiB, and the heap has %,d MiB; start Kindred with JAVA_OPTS=-Xmx%dm",
                load.counts().items(),
                load.events(),
                (heldBytes + needed(load)) >> 20,
                heapBytes >> 20,
                advisedMebibytes(load)));
    }

    long advisedMebibytes(Load load) {
        return ADVISED_FACTOR * ((heldBytes + needed(load)) >> 20);
    }

    /**
     * The whole if it fits, and otherwise so many events, of so many items, as do. Each of the two then gets half of the
     * room, and what the other leaves.
     *
     * @throws HeapTooSmall if the catalogue alone leaves no room
     */
    Load allow(Load whole) {
        if (fits(whole)) {
            return whole;
        }
        long bare = needed(whole.with(0, 0));
        double room = USABLE_SHARE * heapBytes - bare;
        long spent = (long) Math.min(room - heldBytes, PART_SHARE * room);
        if (spent < LEAST_PART_BYTES) {
            throw refusal(whole);
        }
        long perEvent = needed(whole.with(1, 0)) - bare;
        long perItem = needed(whole.with(0, 1)) - bare;
        long items = Math.min(whole.takenItems(), Math.max(spent / 2, spent - perEvent * whole.events()) / perItem);
        return whole.with(Math.min(whole.events(), (spent - perItem * items) / perEvent), items);
    }

    private long needed(Load load) {
        return CatalogSize.SERVER_BYTES
                + 3 * load.catalogueBytes()
                + Recommender.heapToFit(load.counts(), load.takenItems(), load.traits(), threads);
    }
}
