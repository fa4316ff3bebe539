package dev.kindred.standalone.scenario;

import static dev.kindred.standalone.scenario.Store.put;
import static dev.kindred.standalone.scenario.Store.send;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What an operator's own SQL on the feedback table does to the log and to the reports. */
class OwnSqlTest {

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @Test
    void deletingOneTypeTakesOnlyItsEventsAndWhatTheyEarned() throws SQLException {
        Client service = SERVER.service();
        service.put("/items/tea", "{}").expect(200);
        put(service, "row", "{'pins': [{'item_id': 'tea', 'position': 1}]}").expect(200);
        String list = service.get("/scenarios/row/items?user_id=ann")
                .json()
                .get("recommendation_id")
                .asText();
        for (String type : List.of("impression", "view", "click")) {
            send(service, "{'user_id': 'ann', 'item_id': 'tea', 'type': '%s', 'recommendation_id': '%s'}", type, list);
        }
        send(service, "{'user_id': 'ann', 'item_id': 'tea', 'type': 'view', 'timestamp': '2020-01-01T00:00:00Z'}");
        send(service, "{'user_id': 'ann', 'item_id': 'tea', 'order_id': 'A', 'value': 12}");
        for (String type : List.of("impression", "view", "return")) {
            send(service, "{'user_id': 'only-views', 'item_id': 'tea', 'type': '%s'}", type);
        }
        assertThat(totals()).isEqualTo("1 shown, 1 clicked, 1 bought for 12");

        run("DELETE FROM feedback WHERE type = 'view'");

        assertThat(types("ann")).containsExactlyInAnyOrder("impression", "click", "purchase");
        assertThat(types("only-views")).containsExactlyInAnyOrder("impression", "return");
        assertThat(totals()).isEqualTo("1 shown, 1 clicked, 1 bought for 12");

        run("DELETE FROM feedback WHERE type = 'purchase'");

        assertThat(types("ann")).containsExactlyInAnyOrder("impression", "click");
        assertThat(totals()).isEqualTo("1 shown, 1 clicked, 0 bought for 0");

        run("INSERT INTO feedback VALUES ('ann', 'tea', 'purchase', NULL, now())");

        assertThat(totals()).isEqualTo("1 shown, 1 clicked, 1 bought for 0");
    }

    @Test
    void everyInsertIsAnEventEvenIfTheSummaryKeepsAnotherAndAnUpdateIsNone() throws SQLException {
        run("""
                INSERT INTO feedback VALUES ('bob', 'cup', 'rating', 4, '2021-01-01Z');
                INSERT INTO feedback VALUES ('bob', 'cup', 'rating', 2, NULL) ON CONFLICT DO NOTHING;
                UPDATE feedback SET rating = 1 WHERE user_id = 'bob'
                """);

        assertThat(SERVER.service().get("/users/bob/events").json().findValuesAsText("rating"))
                .containsExactly("4.0", "2.0");
    }

    private static void run(String sql) throws SQLException {
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static List<String> types(String user) {
        return SERVER.service().get("/users/" + user + "/events").json().findValuesAsText("type");
    }

    private static String totals() {
        SERVER.awaitReports();
        JsonNode totals = SERVER.service().get("/scenarios/row/report").json().get("totals");
        return "%d shown, %d clicked, %d bought for %d"
                .formatted(
                        totals.get("impressions").asInt(),
                        totals.get("clicks").asInt(),
                        totals.get("purchases").asInt(),
                        totals.get("revenue").asInt());
    }
}
