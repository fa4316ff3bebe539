package dev.kindred.recommender.model;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Kind;
import dev.kindred.recommender.engine.Opinion;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.timeline.TimelineBuilder;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Any items with a model fitted to any likes, without a database. */
public final class FittedShop {
    private final LiveCatalog catalog;

    /** @param likes for each user, the places of the items that they like */
    public FittedShop(List<Item> items, List<int[]> likes, long version) {
        ItemTable.Builder table = new ItemTable.Builder();
        items.forEach(item -> table.add(item, 0, ItemContent.groupOf(item, AttributeSettings.DEFAULTS)));
        TrainingData.Builder data = TrainingData.builder(items.size(), RatingScale.DEFAULT);
        for (int user = 0; user < likes.size(); user++) {
            for (int item : likes.get(user)) {
                data.eventsOf(user)
                        .add(
                                item,
                                Opinion.action(Kind.LIKE, 0, RatingScale.DEFAULT),
                                History.UNDATED,
                                1,
                                TimelineBuilder.NO_ORDER);
            }
        }
        try {
            catalog = new LiveCatalog(new Model(
                    new Model.Origin(version, Instant.EPOCH, "test", 0, 0),
                    "",
                    Optional.empty(),
                    new IdTable(new PackedBytes.Builder().build()),
                    table.build(),
                    Recommender.fit(data.build(), FitOptions.defaults())));
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public LiveCatalog catalog() {
        return catalog;
    }

    public void write(Item item, boolean deleted) {
        catalog.apply(item, deleted, Instant.EPOCH, AttributeSettings.DEFAULTS);
        catalog.describeEdits();
    }
}
