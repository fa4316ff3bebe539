package dev.kindred.recommender.transfer;

import dev.kindred.recommender.transfer.rows.RowReader;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All feedback, by user. */
public final class FeedbackExport implements Export<FeedbackExport.Entry> {
    private static final int ROWS_AT_A_TIME = 5_000;

    public record Entry(
            String userId,
            String itemId,
            String type,
            @Nullable Double rating,
            @Nullable Instant timestamp) {}

    @Override
    public String name() {
        return "feedback";
    }

    @Override
    public String countQuery() {
        return "SELECT count(*) FROM feedback";
    }

    @Override
    public String query() {
        return "SELECT user_id, item_id, type, rating, occurred_at FROM feedback ORDER BY user_id, item_id, type";
    }

    @Override
    public int rowsAtATime() {
        return ROWS_AT_A_TIME;
    }

    @Override
    public void read(ResultSet rows, RowReader.Sink<Entry> records) throws SQLException, IOException {
        while (rows.next()) {
            records.accept(entry(rows));
        }
    }

    static Entry entry(ResultSet row) throws SQLException {
        OffsetDateTime time = row.getObject("occurred_at", OffsetDateTime.class);
        return new Entry(
                row.getString("user_id"),
                row.getString("item_id"),
                row.getString("type"),
                row.getObject("rating", Double.class),
                time == null ? null : time.toInstant());
    }

    @Override
    public List<String> columns() {
        return List.of("user_id", "item_id", "type", "rating", "timestamp");
    }

    @Override
    public List<String> cells(Entry entry) {
        return List.of(
                Cells.text(entry.userId()),
                Cells.text(entry.itemId()),
                entry.type(),
                Cells.number(entry.rating()),
                Objects.toString(entry.timestamp(), ""));
    }
}
