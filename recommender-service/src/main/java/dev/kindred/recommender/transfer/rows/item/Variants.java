package dev.kindred.recommender.transfer.rows.item;

import dev.kindred.recommender.transfer.rows.Row;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How a layout's variants find their product. Each instance serves one file. */
interface Variants {
    String GROUP = "group_id";
    String PRICE = "price";
    String IMAGE = "image_url";

    static Variants of(ShopLayout layout) {
        if (!layout.productColumn().isEmpty()) {
            return new FollowingRows(layout);
        }
        return layout.parentColumn().isEmpty() ? (row, reader) -> reader.apply(row) : new NamedParents(layout);
    }

    /** Sees every row before any is read, if the layout names parents. */
    default void survey(Row row) {}

    /**
     * The item that a row makes or changes, or null.
     *
     * @param reader reads a row by itself
     */
    @Nullable
    ItemDraft take(Row row, Function<Row, ItemDraft> reader);
}
