package dev.kindred.recommender.transfer.rows.item;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.recommender.transfer.rows.ItemRow;
import dev.kindred.recommender.transfer.rows.ItemSchema;
import dev.kindred.recommender.transfer.rows.Row;
import dev.kindred.recommender.transfer.rows.layout.Columns;
import dev.kindred.recommender.transfer.rows.survey.Fingerprint;
import dev.kindred.recommender.transfer.rows.survey.RecentFingerprints;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A product's first row is followed by rows for its other variants and images, which leave the product's cells empty.
 * The product is one item, at its lowest price; or, if the caller takes the id from another column, each variant is.
 */
final class FollowingRows implements Variants {

    private final ShopLayout layout;

    /** In a file that was sorted by another column, a product's rows lie apart. */
    private final RecentFingerprints seen = new RecentFingerprints();

    private String key = "";
    private @Nullable ItemRow product;

    FollowingRows(ShopLayout layout) {
        this.layout = layout;
    }

    @Override
    public @Nullable ItemDraft take(Row row, Function<Row, ItemDraft> reader) {
        String own = ShopLayout.text(row, layout.productColumn());
        boolean untitled = row.has(ItemSchema.TITLE) && row.text(ItemSchema.TITLE) == null;
        boolean known = !own.isEmpty() && seen.contains(Fingerprint.of(own));
        int idColumn = row.columns().positionOf(ItemSchema.ID);
        boolean byVariant = layout.productColumn().stream()
                .noneMatch(header -> row.columns().find(header) == idColumn);
        if (known && (untitled || own.equals(key))) {
            ItemRow first = own.equals(key) ? product : null;
            return byVariant ? variant(row, reader, own, first) : cheaper(row, first);
        }
        key = own;
        product = null;
        if (untitled && byVariant && !own.isEmpty()) {
            return variant(row, reader, own, null);
        }
        ItemDraft item = reader.apply(row);
        if (byVariant && !own.isEmpty()) {
            item.set(GROUP, TextNode.valueOf(own));
        }
        if (untitled) {
            // The product's own row is missing, or is yet to come.
            item.keepStoredWhereEmpty();
            return item;
        }
        seen.add(Fingerprint.of(own));
        product = item.toRow();
        return item;
    }

    private static @Nullable ItemDraft variant(
            Row row, Function<Row, ItemDraft> reader, String group, @Nullable ItemRow first) {
        if (row.text(ItemSchema.ID) == null) {
            row.note("rows without an id that follow a product, such as its further images, were passed over", "");
            return null;
        }
        ItemDraft item = reader.apply(row);
        // The image in this row is merely the product's next.
        item.set(IMAGE, MissingNode.getInstance());
        item.set(GROUP, TextNode.valueOf(group));
        if (first == null) {
            item.keepStoredWhereEmpty();
        } else {
            item.inherit(first.item());
        }
        return item;
    }

    private @Nullable ItemDraft cheaper(Row row, @Nullable ItemRow first) {
        row.note(
                "a product's further variants and images make no items of their own",
                "for an item for each variant, name the column of SKUs with " + Columns.option(ItemSchema.ID, "NAME"));
        if (first == null) {
            return null;
        }
        JsonNode price = layout.attribute(row, PRICE);
        JsonNode lowest = first.item().attributes().path(PRICE);
        if (!price.isNumber() || (lowest.isNumber() && lowest.decimalValue().compareTo(price.decimalValue()) <= 0)) {
            return null;
        }
        // Of two rows with one id the later counts, so the product is simply given again.
        ItemDraft item = new ItemDraft(first);
        item.set(PRICE, price);
        product = item.toRow();
        return item;
    }
}
