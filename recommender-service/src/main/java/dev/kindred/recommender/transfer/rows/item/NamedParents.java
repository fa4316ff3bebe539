package dev.kindred.recommender.transfer.rows.item;

import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.transfer.rows.ItemRow;
import dev.kindred.recommender.transfer.rows.ItemSchema;
import dev.kindred.recommender.transfer.rows.Row;
import dev.kindred.recommender.transfer.rows.doubt.DoubtfulValue;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Each variant is an item that names its parent, which may stand anywhere in the file. They form a group; the variants
 * take the parent's genres, tags and image, and a parent without a price takes their lowest.
 */
final class NamedParents implements Variants {
    private static final long MAX_BYTES = 64 << 20;
    private static final int ENTRY_BYTES = 200;
    private static final int LABEL_BYTES = 50;
    private static final int PRICE_BYTES = 150;

    private final ShopLayout layout;
    private final Map<String, Item> parents = new HashMap<>();
    /** By parent, its variants' prices as they are written: the decimal mark is known only after the survey. */
    private final Map<String, Set<Row.Other>> prices = new HashMap<>();

    private long bytes;

    NamedParents(ShopLayout layout) {
        this.layout = layout;
    }

    @Override
    public void survey(Row row) {
        String parent = ShopLayout.text(row, layout.parentColumn());
        if (ShopLayout.holds(row, layout.parentIf())) {
            remember(row);
        } else if (!parent.isEmpty()) {
            layout.cellOf(row, PRICE)
                    .filter(price -> price.cell().isValueNode())
                    .ifPresent(price -> remember(parent, price));
        }
    }

    private void remember(String parent, Row.Other price) {
        charge(prices.containsKey(parent) ? 0 : ENTRY_BYTES + parent.length());
        if (prices.computeIfAbsent(parent, key -> new HashSet<>()).add(price)) {
            charge(PRICE_BYTES + price.cell().asText().length());
        }
    }

    private void remember(Row row) {
        Item bare = new Item(
                row.id(ItemSchema.ID), null, List.of(), List.of(), JsonNodeFactory.instance.objectNode(), false);
        ItemDraft parent = new ItemDraft(new ItemRow(row.line(), bare, Set.of(), List.of()));
        layout.label(parent, row);
        parent.set(IMAGE, layout.attribute(row, IMAGE));
        parent.set(GROUP, TextNode.valueOf(parent.id()));
        Item kept = parent.toRow().item();
        int labels = kept.genres().size() + kept.tags().size();
        charge(2L * ENTRY_BYTES + (long) LABEL_BYTES * labels + Json.write(kept).length);
        keys(row).forEach(key -> {
            charge(LABEL_BYTES + key.length());
            parents.put(key, kept);
        });
    }

    private void charge(long more) {
        bytes += more;
        if (bytes > MAX_BYTES) {
            throw Problem.tooLarge("the file's products with variants take more than the limit of " + (MAX_BYTES >> 20)
                    + " MiB to keep at hand; split it");
        }
    }

    /** The ways in which a variant may name this row. */
    private Stream<String> keys(Row row) {
        return layout.parentKeys().entrySet().stream().flatMap(key -> {
            String cell = ShopLayout.text(row, List.of(key.getKey()));
            return cell.isEmpty() ? Stream.empty() : Stream.of(key.getValue() + cell);
        });
    }

    @Override
    public ItemDraft take(Row row, Function<Row, ItemDraft> reader) {
        ItemDraft item = reader.apply(row);
        String named = ShopLayout.text(row, layout.parentColumn());
        Item parent = parents.get(named);
        if (ShopLayout.holds(row, layout.parentIf())) {
            item.set(GROUP, TextNode.valueOf(item.id()));
            keys(row)
                    .flatMap(key -> prices.getOrDefault(key, Set.of()).stream())
                    .flatMap(price -> Stream.ofNullable(amount(row, price)))
                    .min(Comparator.naturalOrder())
                    .filter(lowest -> item.attribute(PRICE).isMissingNode())
                    .ifPresent(lowest -> item.set(PRICE, DecimalNode.valueOf(lowest)));
        } else if (parent != null) {
            item.inherit(parent);
        } else if (!named.isEmpty()) {
            row.note(
                    "variants name a parent that is not in the file, so they got neither its group nor its genres", "");
            item.keepStoredWhereEmpty();
        }
        return item;
    }

    /** Null for a price that is no number, or one of two. The variant's own row reports that. */
    private static @Nullable BigDecimal amount(Row row, Row.Other price) {
        try {
            return price.cell().isNumber() ? price.cell().decimalValue() : Attributes.number(row, price);
        } catch (DoubtfulValue ambiguous) {
            return null;
        }
    }
}
