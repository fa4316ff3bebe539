package dev.kindred.recommender.event;

import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.StartupFailure;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies the feedback that release 1.0 stored into the log, before this instance serves. Each step is a short
 * transaction that holds up only a delete of its own rows. Instances that start together take turns, and one that is
 * killed leaves the rest to the next.
 */
@Internal
public final class Backfill {
    private static final Logger LOG = LoggerFactory.getLogger(Backfill.class);
    private static final int STEP_ROWS = 20_000;
    private static final int STEPS_PER_REPORT = 50;

    /** The row lock makes a delete wait until its trigger can see the copy, which would otherwise outlive it. */
    private static final String STEP = """
            WITH step AS MATERIALIZED (
                SELECT * FROM feedback WHERE (user_id, item_id, type) > (?, ?, ?)
                ORDER BY user_id, item_id, type LIMIT ? FOR KEY SHARE),
            copied AS (
                INSERT INTO events (user_id, item_id, type, rating, occurred_at)
                SELECT user_id, item_id, type, rating, coalesce(occurred_at, '-infinity') FROM step
                ON CONFLICT DO NOTHING),
            ended AS (DELETE FROM feedback_backfill WHERE NOT EXISTS (SELECT FROM step))
            UPDATE feedback_backfill SET (user_id, item_id, type) = (last.user_id, last.item_id, last.type)
            FROM (SELECT * FROM step ORDER BY user_id DESC, item_id DESC, type DESC LIMIT 1) last
            """;

    private Backfill() {}

    /** Blocks until nothing is left to copy. */
    public static void complete(Database database) {
        try (Connection connection = database.connectBlocking()) {
            connection.setAutoCommit(false);
            for (long steps = 1; step(connection); steps++) {
                if (steps == 1) {
                    database.doing("copying stored feedback into the event log");
                }
                if (steps % STEPS_PER_REPORT == 0) {
                    LOG.info("Copying stored feedback into the event log: {} records so far", steps * STEP_ROWS);
                }
            }
        } catch (SQLException e) {
            throw new StartupFailure(
                    "cannot copy the stored feedback into the event log; the next start goes on from here: "
                            + e.getMessage(),
                    e);
        }
    }

    /** Says whether more may be left. */
    private static boolean step(Connection connection) throws SQLException {
        try (Statement claim = connection.createStatement();
                ResultSet reached =
                        claim.executeQuery("SELECT user_id, item_id, type FROM feedback_backfill FOR UPDATE");
                PreparedStatement step = connection.prepareStatement(STEP)) {
            if (!reached.next()) {
                return false;
            }
            for (int column = 1; column <= 3; column++) {
                step.setString(column, reached.getString(column));
            }
            step.setInt(4, STEP_ROWS);
            step.executeUpdate();
            connection.commit();
            return true;
        } catch (SQLException e) {
            if (!"40P01".equals(e.getSQLState())) {
                throw e;
            }
            // A deadlock with another writer: the step can simply be taken again.
            connection.rollback();
            return true;
        }
    }
}
