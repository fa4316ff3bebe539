package dev.kindred.recommender.transfer;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.ItemRows;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.transfer.rows.RowReader;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Every item that is not deleted, hidden ones too, as it was written: an import derives the rest again. One that is out of
 * the offer because only events name it is left out, since importing it would put it on offer.
 */
public final class ItemExport implements Export<Item> {
    /** An item may take up to 1 MiB. */
    private static final int ROWS_AT_A_TIME = 32;

    private final Filter filter;

    public ItemExport() {
        this(Filter.ALL);
    }

    /** Only the items that pass. It is asked of each item as it is in force, as in a listing. */
    @Internal
    public ItemExport(Filter filter) {
        this.filter = filter;
    }

    @Override
    public String name() {
        return "items";
    }

    @Override
    public String countQuery() {
        return "SELECT count(*) FROM items WHERE NOT deleted";
    }

    @Override
    public String query() {
        return "SELECT " + ItemRows.WRITTEN
                + ", CASE WHEN written_attributes IS NOT NULL THEN items.attributes::text END AS in_force"
                + " FROM items WHERE NOT deleted AND ('unlisted' = ANY (withheld)) IS NOT TRUE ORDER BY item_id";
    }

    @Override
    public int rowsAtATime() {
        return ROWS_AT_A_TIME;
    }

    @Override
    public void read(ResultSet rows, RowReader.Sink<Item> records) throws SQLException, IOException {
        while (rows.next()) {
            Item item = ItemRows.read(rows);
            if (filter.test(inForce(item, rows.getString("in_force")))) {
                records.accept(item);
            }
        }
    }

    private static Item inForce(Item written, @Nullable String attributes) {
        return attributes == null
                ? written
                : new Item(
                        written.itemId(),
                        written.title(),
                        written.genres(),
                        written.tags(),
                        ItemRows.attributes(attributes),
                        written.hidden());
    }

    @Override
    public List<String> columns() {
        return List.of("item_id", "title", "genres", "tags", "attributes", "hidden");
    }

    @Override
    public List<String> cells(Item item) {
        return List.of(
                Cells.text(item.itemId()),
                Cells.text(item.title()),
                Cells.list(item.genres()),
                Cells.list(item.tags()),
                item.attributes().isEmpty() ? "" : Json.writeString(item.attributes()),
                Boolean.toString(item.hidden()));
    }
}
