package dev.kindred.standalone.connection.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.function.Predicate.not;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A server as a shop and its owner reach it, through one connection. */
record ConnectedServer(String url, String databaseUrl, String connection) {
    private static final String DELIVERIES = "webhook_deliveries WHERE connection";

    static ConnectedServer of(TestServer server, String connection, String kind) {
        return new ConnectedServer(server.url(), server.databaseUrl(), connection).connect(kind);
    }

    ConnectedServer connect(String kind) {
        owner().put("/connections/" + connection, Map.of("kind", kind, "secret", Sent.SECRET))
                .expect(200);
        return this;
    }

    Client owner() {
        return new Client(url).header("Authorization", "Bearer " + TestServer.SERVICE_TOKEN);
    }

    void send(Sent delivery) {
        delivery.to(new Client(url), connection).expect(200);
    }

    /** Sends them, and waits until they are applied. */
    void apply(Sent... deliveries) {
        List.of(deliveries).forEach(this::send);
        awaitApplied();
    }

    /** A delivery leaves the inbox by its commit. Its job goes on until the lists and the aliases have followed. */
    void awaitApplied() {
        try (Connection database = TestDatabases.connect(databaseUrl)) {
            await().pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> count(database, DELIVERIES) == 0
                            && count(database, "jobs WHERE lease IS NOT NULL AND key") == 0);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    int waiting() throws SQLException {
        try (Connection database = TestDatabases.connect(databaseUrl)) {
            return count(database, DELIVERIES);
        }
    }

    /** @param from ends with the column that has the connection's name */
    private int count(Connection database, String from) throws SQLException {
        try (Statement statement = database.createStatement();
                ResultSet row = statement.executeQuery(
                        "SELECT count(*) FROM kindred_recommender." + from + " = '" + connection + "'")) {
            row.next();
            return row.getInt(1);
        }
    }

    /** Moves time on for the jobs of a killed server. Their leases go by the database's clock, which no test sets. */
    void letLeasesRunOut() throws SQLException {
        try (Connection database = TestDatabases.connect(databaseUrl);
                Statement statement = database.createStatement()) {
            statement.execute("UPDATE kindred_recommender.jobs SET lease_until = lease_until - interval '10 seconds'");
        }
    }

    /** Keeps every item write waiting, as an import does, until it is closed. */
    Connection lockItems() throws SQLException {
        Connection database = TestDatabases.connect(databaseUrl);
        database.setAutoCommit(false);
        try (Statement statement = database.createStatement()) {
            statement.execute("SELECT FROM kindred_recommender.catalogue_revision FOR UPDATE");
        }
        return database;
    }

    JsonNode importFile(String intoAndOptions, String csv) {
        return owner().header("Content-Type", "text/csv")
                .post("/import/" + intoAndOptions, csv)
                .json();
    }

    void assertImportChangesNothing(String options, String csv) {
        Set<String> before = catalogue();
        importFile("items?" + options, csv);
        Set<String> after = catalogue();
        assertThat(after.stream().filter(not(before::contains))).as("written").isEmpty();
        assertThat(before.stream().filter(not(after::contains))).as("removed").isEmpty();
    }

    /** Each field and attribute of each item. */
    private Set<String> catalogue() {
        return export("items").stream()
                .flatMap(item -> Stream.concat(
                                item.propertyStream(), item.get("attributes").propertyStream())
                        .filter(field -> !field.getKey().equals("attributes"))
                        .map(field -> item.get("item_id").asText() + " " + field))
                .collect(Collectors.toSet());
    }

    /** Newest first. */
    List<JsonNode> runs() {
        return owner().get("/connections/" + connection + "/runs?limit=1000")
                .json()
                .get("items")
                .valueStream()
                .toList();
    }

    /** Its status and its detail. */
    String lastRun() {
        JsonNode run = runs().get(0);
        return run.get("status").asText() + ": " + run.get("detail").asText();
    }

    JsonNode item(String id) {
        return owner().get("/items/" + id).json();
    }

    List<JsonNode> events() {
        return export("events");
    }

    private List<JsonNode> export(String what) {
        return owner().get("/export/" + what + "?format=jsonl")
                .expect(200)
                .text()
                .lines()
                .map(line -> Json.readOwn(line.getBytes(UTF_8), JsonNode.class))
                .toList();
    }
}
