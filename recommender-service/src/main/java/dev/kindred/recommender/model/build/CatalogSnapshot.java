package dev.kindred.recommender.model.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.ItemRows;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.model.ItemTable;
import dev.kindred.recommender.model.PackedBytes;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * All items, numbered in the order of their ids.
 *
 * @param described their words and labels, as training data without events
 */
record CatalogSnapshot(Extent extent, AttributeSettings roles, ItemTable items, TrainingData described) {
    private static final String SELECT = "SELECT " + ItemRows.COLUMNS + ", deleted, created_at FROM items ";
    private static final int MOST_EDITS = 50_000;

    /**
     * What is known of the items without loading them. An item that only events have named takes no revision, but it counts.
     *
     * @param bytes as JSON
     * @param labelled whether any has genres or tags
     */
    record Extent(long revision, int count, long bytes, boolean labelled) {
        static final Extent NONE = new Extent(0, 0, 0, false);

        static Extent of(int count) {
            return new Extent(0, count, 0, false);
        }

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
        return read(read, extent, Optional.empty(), roles, scale);
    }

    /** @param only the ids of the items to read, as many as the extent says */
    static CatalogSnapshot read(
            ConsistentRead read, Extent extent, Optional<List<String>> only, AttributeSettings roles, RatingScale scale)
            throws SQLException {
        ItemTable.Builder items = new ItemTable.Builder();
        TrainingData.Builder training = TrainingData.builder(extent.count(), scale);
        try (ResultSet row = only.isEmpty()
                ? read.inPieces(SELECT + "WHERE NOT deleted ORDER BY item_id")
                : read.inPieces(SELECT + "WHERE item_id = ANY (?) ORDER BY item_id", (Object)
                        only.get().toArray(String[]::new))) {
            while (row.next()) {
                Item item = ItemRows.read(row);
                ItemContent content = ItemContent.of(item, roles);
                int index = items.add(item, content.dateOr(createdAt(row)), ItemContent.groupOf(item, roles));
                training.describe(index, item.genres(), item.tags()).describe(index, content.describe());
            }
        }
        return new CatalogSnapshot(extent, roles, items.build(), training.build());
    }

    static IdTable ids(ConsistentRead read) throws SQLException {
        PackedBytes.Builder ids = new PackedBytes.Builder();
        try (ResultSet row = read.inPieces("SELECT item_id FROM items WHERE NOT deleted ORDER BY item_id")) {
            while (row.next()) {
                ids.add(row.getString(1).getBytes(UTF_8));
            }
        }
        return new IdTable(ids.build());
    }

    /** The catalogue as it is now. After edits that change no score, such as prices, only those items are read. */
    CatalogSnapshot caughtUp(ConsistentRead read, Extent now, AttributeSettings rolesNow, RatingScale scale)
            throws SQLException {
        if (now.count() != extent.count() || !rolesNow.equals(roles)) {
            return read(read, now, rolesNow, scale);
        }
        Optional<Int2ObjectMap<ItemTable.Edit>> edits = unrankedEdits(read);
        return edits.isPresent()
                ? new CatalogSnapshot(now, roles, edits.get().isEmpty() ? items : items.with(edits.get()), described)
                : read(read, now, rolesNow, scale);
    }

    /** Empty if any edit does change a score, or if there are too many to hold. */
    private Optional<Int2ObjectMap<ItemTable.Edit>> unrankedEdits(ConsistentRead read) throws SQLException {
        Int2ObjectMap<ItemTable.Edit> edits = new Int2ObjectOpenHashMap<>();
        try (ResultSet row = read.inPieces(SELECT + "WHERE revision > ?", extent.revision())) {
            while (row.next()) {
                Item item = ItemRows.read(row);
                int index = ids().indexOf(item.itemId());
                if (index == IdTable.ABSENT
                        || row.getBoolean("deleted")
                        || edits.size() == MOST_EDITS
                        || !items.isRankedAlike(index, item, createdAt(row), roles)) {
                    return Optional.empty();
                }
                edits.put(index, ItemTable.Edit.of(item));
            }
        }
        return Optional.of(edits);
    }

    private static Instant createdAt(ResultSet row) throws SQLException {
        return row.getTimestamp("created_at").toInstant();
    }

    IdTable ids() {
        return items.ids();
    }
}
