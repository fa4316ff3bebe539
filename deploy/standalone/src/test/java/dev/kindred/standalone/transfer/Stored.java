package dev.kindred.standalone.transfer;

import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Looks into the recommender's tables. */
final class Stored {
    private Stored() {}

    /** Each row as its values joined by spaces. */
    static List<String> rows(TestServer server, String query) {
        try (Connection connection = server.connect(Role.RECOMMENDER);
                Statement statement = connection.createStatement()) {
            statement.execute("SET timezone = 'UTC'");
            ResultSet result = statement.executeQuery(query);
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner(" ");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getString(column));
                }
                rows.add(row.toString());
            }
            return rows;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    static List<String> feedbackOf(TestServer server, String user) {
        return rows(
                server,
                "SELECT item_id, type, rating, occurred_at FROM feedback WHERE user_id = '" + user + "' ORDER BY 1, 2");
    }
}
