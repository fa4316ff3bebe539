package dev.kindred.recommender.transfer.rows.item;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.transfer.rows.BadRow;
import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.recommender.transfer.rows.ItemRow;
import dev.kindred.recommender.transfer.rows.ItemSchema;
import dev.kindred.recommender.transfer.rows.Row;
import dev.kindred.recommender.transfer.rows.Schema;
import dev.kindred.recommender.transfer.rows.layout.KnownLayout;
import dev.kindred.recommender.transfer.rows.layout.Layout;
import dev.kindred.shared.Internal;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file of items as {@link ItemSchema} reads it, or as the shop that exported it means it. Each instance serves one file. */
@Internal
public final class CatalogSchema implements Schema<ItemRow> {
    private final ItemSchema plain = new ItemSchema();
    private final RoleValues roles;
    private final ItemChecks checks;
    private ShopLayout layout = KnownLayout.among(ShopLayout.ALL, List.of());
    private Variants variants = Variants.of(layout);

    public CatalogSchema(AttributeSettings settings, Instant now) {
        roles = new RoleValues(settings, now);
        checks = new ItemChecks(settings);
    }

    @Override
    public List<Field> fields() {
        return plain.fields();
    }

    @Override
    public List<Field> fieldsFor(List<String> names) {
        return fields().stream()
                .map(KnownLayout.among(ShopLayout.ALL, names)::adapt)
                .toList();
    }

    @Override
    public boolean keepsOtherColumns() {
        return true;
    }

    @Override
    public List<String> columnsWithoutHeader(List<String> firstRow, boolean certain) {
        return plain.columnsWithoutHeader(firstRow, certain);
    }

    @Override
    public void checkHeader(List<String> names) {
        plain.checkHeader(names);
    }

    @Override
    public void start(Layout found) {
        layout = ShopLayout.of(found);
        variants = Variants.of(layout);
    }

    @Override
    public boolean isOwnExport() {
        return layout.ownExport();
    }

    @Override
    public boolean surveysWholeFile() {
        return !layout.parentColumn().isEmpty();
    }

    @Override
    public void survey(Row row) {
        try {
            variants.survey(row);
        } catch (BadRow reportedWhenRead) {
            return;
        }
    }

    @Override
    public ItemRow read(Row row) {
        return ItemSchema.checked(draft(row).toRow(), row);
    }

    @Override
    public @Nullable ItemRow take(Row row) {
        ItemDraft item = variants.take(row, this::draft);
        if (item == null) {
            return null;
        }
        ItemRow read = ItemSchema.checked(item.toRow(), row);
        checks.see(read, row);
        return read;
    }

    private ItemDraft draft(Row row) {
        ItemDraft item = new ItemDraft(ItemSchema.unchecked(row));
        if (!layout.name().isEmpty()) {
            layout.complete(item, row);
        }
        // An object of attributes is stored as it is given, as it would be by POST /items.
        if (row.spelling().inferTypes() && !row.has(ItemSchema.ATTRIBUTES)) {
            roles.shape(item, row);
        }
        return item;
    }

    @Override
    public List<String> notes() {
        return Stream.concat(layout.note().stream(), checks.notes().stream()).toList();
    }
}
