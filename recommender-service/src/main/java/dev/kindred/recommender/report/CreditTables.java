package dev.kindred.recommender.report;

import dev.kindred.recommender.event.Event;
import dev.kindred.shared.startup.Values;
import java.sql.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements of one settlement, on a connection that holds the credits' lock. */
final class CreditTables {

    static final int QUEUE_ROWS = 1_000;
    private static final int ROWS_PER_FETCH = 5_000;

    /** Of a user with more clicks, carts, purchases and returns than this, the older ones are final. */
    static final int MOST_ACTIONS = 10_000;

    private static final String ACTION = """
            item_id, type, occurred_at, occurrence, quantity, value, order_id, recommendation_id,
            CASE WHEN recommendation_id IS NOT NULL
                 THEN ARRAY(SELECT alias FROM item_aliases WHERE item_id = logged.item_id AND moved) ELSE '{}' END""";

    /** A row of the log, whose id has not been checked. Its list may have shown the item as one of its twins. */
    record Logged(
            String userId, UserAction action, @Nullable String recommendationId, List<String> twins) {}

    record Owned(String userId, Credit credit) {}

    record Enrolment(
            String userId,
            int experimentId,
            Metric metric,
            Instant exposedAt,
            Optional<Instant> stoppedAt,
            double outcome) {}

    /** Takes rows as they arrive. */
    interface Sink<T> {
        void accept(T row) throws SQLException;
    }

    private interface Reader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connection connection;

    CreditTables(Connection connection) {
        this.connection = connection;
    }

    /** Takes users off the queue, each as often as they were in it. */
    List<String> takeUnsettled() throws SQLException {
        return list("""
                DELETE FROM unsettled_users WHERE id = ANY (ARRAY(SELECT id FROM unsettled_users ORDER BY id LIMIT ?))
                RETURNING user_id
                """, row -> row.getString(1), QUEUE_ROWS);
    }

    Map<String, List<String>> formerIds(Collection<String> users) throws SQLException {
        return list(
                        "SELECT user_id, former_id FROM former_user_ids WHERE user_id = ANY (?)",
                        row -> Map.entry(row.getString(1), row.getString(2)),
                        texts(users.stream()))
                .stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
    }

    /** User by user, newest first. */
    void actions(Map<String, Instant> since, Sink<Logged> sink) throws SQLException {
        each(
                """
                SELECT given.user_id, done.* FROM unnest(?::text[], ?::text[]::timestamptz[]) AS given (user_id, since),
                    LATERAL (SELECT %s FROM events logged
                             WHERE user_id = given.user_id AND occurred_at >= since AND type IN ('click', 'cart', 'purchase', 'return')
                             ORDER BY occurred_at DESC, item_id DESC, type DESC, occurrence DESC LIMIT ?) done
                """.formatted(ACTION),
                CreditTables::logged,
                sink,
                texts(since.keySet().stream()),
                texts(since.values().stream().map(Instant::toString)),
                MOST_ACTIONS);
    }

    /** All but impressions. */
    List<Owned> credits(Collection<String> users, Instant since) throws SQLException {
        return list(
                """
                SELECT user_id, kind, item_id, occasion, scenario_id, position, occurred_at, revenue FROM credits
                WHERE user_id = ANY (?) AND kind IN ('click', 'cart', 'purchase') AND occurred_at >= ?
                """,
                row -> new Owned(
                        row.getString(1),
                        new Credit(
                                row.getString(2),
                                row.getString(3),
                                row.getLong(4),
                                row.getInt(5),
                                row.getInt(6),
                                time(row, 7),
                                Event.Details.rounded(row.getBigDecimal(8)))),
                texts(users.stream()),
                since.atOffset(ZoneOffset.UTC));
    }

    /** In the experiments that ran at some time since then. */
    List<Enrolment> enrolments(Collection<String> users, Instant since) throws SQLException {
        return list(
                """
                SELECT user_id, id, metric, exposed_at, stopped_at, outcome FROM experiment_users JOIN experiments ON id = experiment_id
                WHERE user_id = ANY (?) AND coalesce(stopped_at, 'infinity') >= ?
                """,
                row -> new Enrolment(
                        row.getString(1),
                        row.getInt(2),
                        Values.choice(row.getString(3), Metric.class),
                        time(row, 4),
                        Optional.ofNullable(row.getObject(5, OffsetDateTime.class))
                                .map(OffsetDateTime::toInstant),
                        row.getDouble(6)),
                texts(users.stream()),
                since.atOffset(ZoneOffset.UTC));
    }

    void add(List<Owned> credits) throws SQLException {
        update(
                credits,
                """
                INSERT INTO credits (user_id, kind, item_id, occasion, scenario_id, position, occurred_at, revenue)
                SELECT * FROM unnest(?::text[], ?::text[], ?::text[], ?::text[]::bigint[], ?::text[]::int[], ?::text[]::int[],
                                     ?::text[]::timestamptz[], ?::text[]::numeric[])
                ON CONFLICT DO NOTHING
                """,
                List.of(
                        Owned::userId,
                        owned -> owned.credit().kind(),
                        owned -> owned.credit().itemId(),
                        owned -> owned.credit().occasion(),
                        owned -> owned.credit().scenarioId(),
                        owned -> owned.credit().position(),
                        owned -> owned.credit().time(),
                        owned -> owned.credit().revenue()));
    }

    void remove(List<Owned> credits) throws SQLException {
        update(
                credits,
                """
                DELETE FROM credits WHERE (user_id, kind, item_id, occasion)
                    IN (SELECT * FROM unnest(?::text[], ?::text[], ?::text[], ?::text[]::bigint[]))
                """,
                List.of(
                        Owned::userId,
                        owned -> owned.credit().kind(),
                        owned -> owned.credit().itemId(),
                        owned -> owned.credit().occasion()));
    }

    void setOutcomes(List<Enrolment> enrolments) throws SQLException {
        update(enrolments, """
                UPDATE experiment_users SET outcome = given.outcome
                FROM unnest(?::text[], ?::text[]::int[], ?::text[]::float8[]) AS given (user_id, id, outcome)
                WHERE (experiment_users.user_id, experiment_id) = (given.user_id, given.id)
                """, List.of(Enrolment::userId, Enrolment::experimentId, Enrolment::outcome));
    }

    private static Logged logged(ResultSet row) throws SQLException {
        return new Logged(
                row.getString(1),
                new UserAction(
                        row.getString(2),
                        row.getString(3),
                        time(row, 4),
                        row.getLong(5),
                        row.getDouble(6),
                        row.getBigDecimal(7),
                        row.getString(8),
                        Optional.empty()),
                row.getString(9),
                List.of((String[]) row.getArray(10).getArray()));
    }

    private static Instant time(ResultSet row, int column) throws SQLException {
        return row.getObject(column, OffsetDateTime.class).toInstant();
    }

    private Array texts(Stream<String> values) throws SQLException {
        return connection.createArrayOf("text", values.toArray());
    }

    private <T> void update(List<T> rows, String sql, List<Function<T, Object>> columns) throws SQLException {
        if (rows.isEmpty()) {
            return;
        }
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int column = 0; column < columns.size(); column++) {
                statement.setArray(
                        column + 1, texts(rows.stream().map(columns.get(column)).map(Object::toString)));
            }
            statement.executeUpdate();
        }
    }

    private <T> List<T> list(String sql, Reader<T> reader, Object... parameters) throws SQLException {
        List<T> rows = new ArrayList<>();
        each(sql, reader, rows::add, parameters);
        return rows;
    }

    private <T> void each(String sql, Reader<T> reader, Sink<T> sink, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setFetchSize(ROWS_PER_FETCH);
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            try (ResultSet row = statement.executeQuery()) {
                while (row.next()) {
                    sink.accept(reader.read(row));
                }
            }
        }
    }
}
