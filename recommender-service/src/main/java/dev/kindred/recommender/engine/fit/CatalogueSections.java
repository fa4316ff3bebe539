package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.blend.LabelVectors;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.shared.Internal;
import java.util.function.UnaryOperator;

/** The parts of a model that follow from what items say of themselves. One member of a crew makes them all. */
@Internal
public record CatalogueSections(
        Section features, Section labels, Section descriptions, Section contentNeighbours, Section contentGraph) {
    /**
     * @param described the items, without events
     * @param userCounts of each item
     * @param putAway moves a section out of the heap
     */
    public static CatalogueSections of(
            TrainingData described, int[] userCounts, Parallel parallel, UnaryOperator<Section> putAway)
            throws InterruptedException {
        LabelVectors labels = new LabelVectors(described.features());
        return new CatalogueSections(
                putAway.apply(described.features()::writeTo),
                putAway.apply(out -> out.writeLongs(described.particulars().labels())),
                putAway.apply(described.particulars().descriptions()::writeTo),
                putAway.apply(labels.classicNeighbours(parallel)::writeTo),
                putAway.apply(labels.graph(userCounts, parallel)::writeTo));
    }

    public long size() {
        return Section.of(features, labels, descriptions, contentNeighbours, contentGraph)
                .size();
    }
}
