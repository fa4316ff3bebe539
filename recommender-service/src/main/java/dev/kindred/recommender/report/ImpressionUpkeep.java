package dev.kindred.recommender.report;

import dev.kindred.recommender.event.ListCredits;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The work on impressions that no request waits for. Each step needs the credits' lock. Packing and checking also hold
 * up the impressions of their users until the commit, so they take few at a time.
 */
final class ImpressionUpkeep {

    private static final int USERS_PER_STEP = 8;
    private static final int IMPRESSIONS_PER_USER = 500;
    private static final int ROWS_PER_CHECK = 32;

    private record Checked(long id, Optional<ListCredits.Earned> earned) {}

    private final ImpressionCredits credits;
    /** Packing goes on from here, so that it does not wade through the index entries of what it has deleted. */
    private String packedBefore = "";

    ImpressionUpkeep(ImpressionCredits credits) {
        this.credits = credits;
    }

    /** Packs some of what imports and release 1.1 have stored one to a row. Says whether more may be left. */
    boolean pack(Connection connection) throws SQLException {
        if (!holdOffImports(connection)) {
            return false;
        }
        try (PreparedStatement step = connection.prepareStatement("""
                WITH RECURSIVE users (id) AS (
                    SELECT min(user_id) FROM impressions WHERE user_id >= ?
                    UNION ALL SELECT (SELECT min(user_id) FROM impressions WHERE user_id > id) FROM users WHERE id IS NOT NULL),
                few AS MATERIALIZED (SELECT id FROM users WHERE id IS NOT NULL LIMIT ?),
                packed AS MATERIALIZED (
                    SELECT id, pack_impressions(id, ?) AS rows FROM few
                    WHERE (SELECT lock_impressions(array_agg(id)) FROM few) IS NOT NULL)
                SELECT coalesce(min(id) FILTER (WHERE rows = ?), max(id) || chr(1)) FROM packed
                """)) {
            step.setString(1, packedBefore);
            step.setInt(2, USERS_PER_STEP);
            step.setInt(3, IMPRESSIONS_PER_USER);
            step.setInt(4, IMPRESSIONS_PER_USER);
            try (ResultSet row = step.executeQuery()) {
                row.next();
                String next = row.getString(1);
                packedBefore = next == null ? "" : next;
                return next != null;
            }
        }
    }

    /** Credits some impressions that need their user's former ids or their item's aliases. Says whether any were. */
    boolean check(Connection connection) throws SQLException {
        if (!holdOffImports(connection)) {
            return false;
        }
        List<Checked> checked = new ArrayList<>();
        try (PreparedStatement claim = connection.prepareStatement("""
                        SELECT array_agg(id), lock_impressions(array_agg(user_id))
                        FROM (SELECT id, user_id FROM impression_lists WHERE unchecked ORDER BY id LIMIT ?) few
                        """);
                PreparedStatement read = connection.prepareStatement("""
                        SELECT id, user_id || ARRAY(SELECT former_id FROM former_user_ids WHERE user_id = list.user_id),
                               recommendation_id, nullif(occurred_at, '-infinity'), items::text[], twins.*
                        FROM impression_lists list, LATERAL (
                            SELECT coalesce(array_agg(item_id), '{}'), coalesce(array_agg(alias), '{}') FROM item_aliases
                            WHERE item_id = ANY (items::text[]) AND moved) twins
                        WHERE id = ANY (?)
                        """)) {
            claim.setInt(1, ROWS_PER_CHECK);
            try (ResultSet claimed = claim.executeQuery()) {
                claimed.next();
                if (claimed.getArray(1) == null) {
                    return false;
                }
                read.setArray(1, claimed.getArray(1));
            }
            try (ResultSet row = read.executeQuery()) {
                while (row.next()) {
                    checked.add(new Checked(row.getLong(1), earned(row)));
                }
            }
        }
        store(connection, checked);
        return true;
    }

    /**
     * False while impressions are imported. The import would not know a repeat of a row that moves, and a step would
     * wait for a row that the import has changed, with every lock held.
     */
    private static boolean holdOffImports(Connection connection) throws SQLException {
        try (PreparedStatement lock =
                        connection.prepareStatement("SELECT WHERE pg_try_advisory_xact_lock(packing_lock())");
                ResultSet held = lock.executeQuery()) {
            return held.next();
        }
    }

    private Optional<ListCredits.Earned> earned(ResultSet row) throws SQLException {
        OffsetDateTime time = row.getObject(4, OffsetDateTime.class);
        List<String> items = texts(row, 6);
        List<String> aliases = texts(row, 7);
        Map<String, List<String>> twins = new HashMap<>();
        for (int i = 0; i < items.size(); i++) {
            twins.computeIfAbsent(items.get(i), item -> new ArrayList<>()).add(aliases.get(i));
        }
        return time == null
                ? Optional.empty()
                : credits.of(texts(row, 2), row.getString(3), time.toInstant(), texts(row, 5), twins);
    }

    private static void store(Connection connection, List<Checked> checked) throws SQLException {
        try (PreparedStatement credit = connection.prepareStatement("SELECT credit_impressions(?, ?::int, ?)")) {
            for (Checked row : checked) {
                List<Integer> positions =
                        row.earned().map(ListCredits.Earned::positions).orElse(List.of());
                credit.setLong(1, row.id());
                credit.setObject(
                        2, row.earned().map(ListCredits.Earned::scenarioId).orElse(null));
                credit.setArray(3, connection.createArrayOf("int4", positions.toArray()));
                credit.execute();
            }
        }
    }

    /** Adds what impressions have earned or lost to the reports' sums. */
    static void sum(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("SELECT sum_impressions()");
        }
    }

    private static List<String> texts(ResultSet row, int column) throws SQLException {
        return List.of((String[]) row.getArray(column).getArray());
    }
}
