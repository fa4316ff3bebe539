package dev.kindred.recommender.model;

import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.activity.TimedInteractions;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.text.Description;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/** A model's engine with the descriptions and the events since its build. One thread writes while any number read. */
final class LiveEngine {
    /** More than this many written items are an import, whose build is on its way. The rest wait for it unscored. */
    private static final int MAX_REWRITTEN = 20_000;

    private final IntSet rewritten = new IntOpenHashSet();
    private final SortedMap<Integer, Description> unread = new TreeMap<>();
    private final Function<Recommender, IntList> newItems;
    private volatile Recommender recommender;

    /** @param newItems picks those that count as new */
    LiveEngine(Recommender built, Function<Recommender, IntList> newItems) {
        this.newItems = newItems;
        this.recommender = withNewItems(built);
    }

    Recommender recommender() {
        return recommender;
    }

    boolean hasRoom() {
        return rewritten.size() < MAX_REWRITTEN;
    }

    /** Once the limit is reached no further item is described, so the described arrivals have no gap between them. */
    void describe(int item, ItemContent content) {
        if (hasRoom() || rewritten.contains(item)) {
            rewritten.add(item);
            unread.put(item, content.describe());
        }
    }

    /** Lets lists read what was described. */
    void publish() {
        if (!unread.isEmpty()) {
            FeatureStore featureStore = recommender.featureStore();
            recommender = withNewItems(recommender.with(
                    featureStore.with(featureStore.descriptions().with(unread))));
            unread.clear();
        }
    }

    private Recommender withNewItems(Recommender engine) {
        return engine.with(engine.featureStore().withNewItems(newItems.apply(engine)));
    }

    void count(TimedInteractions interactions) {
        FeatureStore featureStore = recommender.featureStore();
        recommender = recommender.with(featureStore.with(featureStore.activity().plus(interactions)));
    }
}
