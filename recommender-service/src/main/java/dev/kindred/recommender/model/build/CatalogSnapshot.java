package dev.kindred.recommender.model.build;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.ItemRows;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.model.ItemTable;
import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * All items, numbered in the order of their ids.
 *
 * @param described their words and labels, as training data without events
 */
record CatalogSnapshot(Extent extent, AttributeSettings roles, ItemTable items, TrainingData described) {
    /**
     * What is known of the items without loading them. Any write changes it: an item that only events have named takes
     * no revision, but it counts.
     *
     * @param bytes as JSON
     * @param labelled whether any has genres or tags
     */
    record Extent(long revision, int count, long bytes, boolean labelled) {
        static final Extent NONE = new Extent(0, 0, 0, false);

        static Extent read(ConsistentRead read) throws SQLException {
            try (ResultSet row = read.whole("""
                    SELECT (SELECT revision FROM catalogue_revision), count(*),
                           sum(content_bytes + octet_length(item_id) + 80), bool_or(cardinality(genres) + cardinality(tags) > 0)
                    FROM items WHERE NOT deleted
                    """)) {
                row.next();
                return new Extent(row.getLong(1), row.getInt(2), row.getLong(3), row.getBoolean(4));
            }
        }
    }

    static CatalogSnapshot empty(RatingScale scale) {
        return new CatalogSnapshot(
                Extent.NONE,
                AttributeSettings.DEFAULTS,
                new ItemTable.Builder().build(),
                TrainingData.builder(0, scale).build());
    }

    static CatalogSnapshot read(ConsistentRead read, Extent extent, AttributeSettings roles, RatingScale scale)
            throws SQLException {
        ItemTable.Builder items = new ItemTable.Builder();
        TrainingData.Builder training = TrainingData.builder(extent.count(), scale);
        try (ResultSet row = read.inPieces("""
                SELECT item_id, title, genres, tags, attributes, hidden, created_at FROM items
                WHERE NOT deleted ORDER BY item_id
                """)) {
            while (row.next()) {
                Item item = ItemRows.read(row);
                ItemContent content = ItemContent.of(item, roles);
                int index = items.add(
                        item,
                        content.dateOr(row.getTimestamp("created_at").toInstant()),
                        ItemContent.groupOf(item, roles));
                training.describe(index, item.genres(), item.tags()).describe(index, content.describe());
            }
        }
        return new CatalogSnapshot(extent, roles, items.build(), training.build());
    }

    IdTable ids() {
        return items.ids();
    }
}
