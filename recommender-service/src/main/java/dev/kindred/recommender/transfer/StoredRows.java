package dev.kindred.recommender.transfer;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.ItemRows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** Stored records, read over JDBC. */
final class StoredRows {
    private StoredRows() {}

    /** From the columns of {@link ItemRows#COLUMNS}. */
    static Item item(ResultSet row) throws SQLException {
        return new Item(
                row.getString("item_id"),
                row.getString("title"),
                List.of((String[]) row.getArray("genres").getArray()),
                List.of((String[]) row.getArray("tags").getArray()),
                ItemRows.attributes(row.getString("attributes")),
                row.getBoolean("hidden"));
    }
}
