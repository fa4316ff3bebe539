package dev.kindred.recommender.transfer;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeRole;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.transfer.rows.ItemRow;
import dev.kindred.recommender.transfer.table.Refusals;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Notices a catalogue with nothing to compare items by. A file that only updates described items is not noted. */
final class BareItems implements StoredCheck<ItemRow> {
    private final List<String> describing;
    private final IdSample sample = new IdSample();
    private boolean described;

    BareItems(AttributeSettings settings) {
        describing = Stream.of(AttributeRole.TEXT, AttributeRole.VECTOR)
                .flatMap(role -> settings.named(role).stream())
                .toList();
    }

    @Override
    public void see(ItemRow row) {
        Item item = row.item();
        described = described
                || !item.genres().isEmpty()
                || !item.tags().isEmpty()
                || describing.stream().anyMatch(item.attributes()::has);
        if (!described) {
            sample.add(item.itemId());
        }
    }

    @Override
    public Optional<String> note(Connection connection) throws SQLException {
        if (described || sample.ids().size() < 2) {
            return Optional.empty();
        }
        try (PreparedStatement query = connection.prepareStatement("""
                SELECT FROM items
                WHERE item_id = ANY (?) AND NOT deleted AND (genres <> '{}' OR tags <> '{}' OR jsonb_exists_any(attributes, ?))
                LIMIT 1
                """)) {
            query.setArray(1, connection.createArrayOf("text", sample.ids().toArray()));
            query.setArray(2, connection.createArrayOf("text", describing.toArray()));
            try (ResultSet stored = query.executeQuery()) {
                return stored.next()
                        ? Optional.empty()
                        : Optional.of(
                                "no item has genres, tags, a description or an embedding, so until they have feedback there is"
                                        + " nothing but a title to compare them by; if a column holds such labels, give "
                                        + Refusals.option("column", "genres=NAME"));
            }
        }
    }
}
