package dev.kindred.recommender.model;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
import java.util.function.IntFunction;

/**
 * A fitted catalogue without a database. Item {@code iN} is the Nth most popular, costs N, is of brand N % 3, and is a
 * variant of the same product as its neighbour.
 */
public final class SmallShop {
    public static final int ITEMS = 30;

    private static final Recommender FITTED = fit();

    private final LiveCatalog catalog;

    public SmallShop() {
        this(number -> item("i" + number, number, false), ValueIndexes.MAX_BYTES);
    }

    /** With other items of the same popularity, and so much room for indexes. */
    public SmallShop(IntFunction<Item> numbered, long indexBytes) {
        ItemTable.Builder items = new ItemTable.Builder();
        for (int number = 0; number < ITEMS; number++) {
            Item item = numbered.apply(number);
            items.add(item, number, ItemContent.groupOf(item, AttributeSettings.DEFAULTS));
        }
        Model.Origin origin = new Model.Origin(1, Instant.EPOCH, "test", 0, 0);
        IdTable users = new IdTable(new PackedBytes.Builder().build());
        catalog = new LiveCatalog(new Model(origin, "", Optional.empty(), users, items.build(), FITTED), indexBytes);
    }

    private static Recommender fit() {
        TrainingData.Builder data = TrainingData.builder(ITEMS, RatingScale.DEFAULT);
        for (int user = 0; user < ITEMS; user++) {
            for (int item = 0; item <= user; item++) {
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
            return Recommender.fit(data.build(), FitOptions.defaults());
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Item item(String itemId, int number, boolean hidden) {
        ObjectNode attributes = JsonNodeFactory.instance
                .objectNode()
                .put("price", number)
                .put("brand", "b" + number % 3)
                .put("group_id", "g" + number / 2);
        return new Item(itemId, null, List.of(), List.of(), attributes, hidden);
    }

    public LiveCatalog catalog() {
        return catalog;
    }

    /** The first half of a write, which lists may meet. */
    public void apply(Item item, boolean deleted) {
        Instant created = Instant.ofEpochMilli(Long.parseLong(item.itemId().substring(1)));
        catalog.apply(item, deleted, created, AttributeSettings.DEFAULTS);
    }

    public void publish() {
        catalog.describeEdits();
    }

    /** Writes an item after the build, with the attributes of this number. */
    public void write(String itemId, int number, boolean hidden) {
        catalog.apply(item(itemId, number, hidden), false, Instant.ofEpochMilli(number), AttributeSettings.DEFAULTS);
        catalog.describeEdits();
    }
}
