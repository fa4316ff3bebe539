package dev.kindred.recommender.transfer;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.transfer.rows.RowReader;
import dev.kindred.recommender.user.Facts;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Every user who has attributes. Each instance serves one file. */
@Internal
public final class UserExport implements Export<UserExport.Entry> {
    private static final int ROWS_AT_A_TIME = 1_000;

    /** Users may differ in their names, so the rarest share one last column, as JSON. */
    private static final int MOST_COLUMNS = 100;

    public record Entry(String userId, ObjectNode attributes) {}

    private final List<String> names = new ArrayList<>();
    private boolean hasRest;

    @Override
    public String name() {
        return "users";
    }

    @Override
    public String countQuery() {
        return "SELECT count(*) FROM user_attributes";
    }

    @Override
    public String query() {
        return "SELECT user_id, attributes::text FROM user_attributes ORDER BY user_id";
    }

    @Override
    public int rowsAtATime() {
        return ROWS_AT_A_TIME;
    }

    @Override
    public void read(ResultSet rows, RowReader.Sink<Entry> records) throws SQLException, IOException {
        while (rows.next()) {
            records.accept(new Entry(
                    rows.getString(1), UserAttributes.parse(rows.getString(2)).json()));
        }
    }

    @Override
    public void chooseColumns(Connection snapshot) throws SQLException {
        try (Statement statement = snapshot.createStatement();
                ResultSet rows = statement.executeQuery("""
                        SELECT name, count(*) OVER () FROM user_attributes, jsonb_object_keys(attributes) AS name
                        GROUP BY name ORDER BY count(*) DESC, name COLLATE "C" LIMIT %d
                        """.formatted(MOST_COLUMNS))) {
            while (rows.next()) {
                names.add(rows.getString(1));
                hasRest = rows.getLong(2) > MOST_COLUMNS;
            }
        }
        Collections.sort(names);
    }

    @Override
    public List<String> columns() {
        List<String> columns = new ArrayList<>(List.of("user_id"));
        names.forEach(name -> columns.add(Cells.text(name)));
        if (hasRest) {
            columns.add("attributes");
        }
        return columns;
    }

    @Override
    public List<String> cells(Entry entry) {
        List<String> cells = new ArrayList<>(List.of(Cells.text(entry.userId())));
        names.forEach(name -> cells.add(cell(name, entry.attributes().path(name))));
        if (hasRest) {
            ObjectNode rest = entry.attributes().deepCopy().remove(names);
            cells.add(rest.isEmpty() ? "" : Json.writeString(rest));
        }
        return cells;
    }

    private static String cell(String name, JsonNode value) {
        return value.isArray() && name.equals(Facts.INTERESTS)
                ? Cells.list(value.valueStream().map(JsonNode::asText).toList())
                : Cells.value(value);
    }
}
