package dev.kindred.recommender.model;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.ItemRows;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.feedback.FeedbackType;
import dev.kindred.shared.startup.Database;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;

/** All items and feedback at one instant, numbered in the order of their ids so that the same data reads the same. */
record Snapshot(long catalogueRevision, ItemTable items, IdTable users, TrainingData training) {
    private static final int ROWS_PER_FETCH = 20_000;

    static Snapshot read(Database database, RatingScale scale) throws SQLException, InterruptedException {
        try (Connection connection = database.connectBlocking()) {
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            try (Statement statement = connection.createStatement()) {
                statement.setFetchSize(ROWS_PER_FETCH);
                return read(statement, scale);
            }
        }
    }

    private static Snapshot read(Statement statement, RatingScale scale) throws SQLException, InterruptedException {
        long revision;
        TrainingData.Builder training;
        try (ResultSet row = statement.executeQuery(
                "SELECT revision, (SELECT count(*) FROM items WHERE NOT deleted) FROM catalogue_revision")) {
            row.next();
            revision = row.getLong(1);
            training = TrainingData.builder(row.getInt(2), scale);
        }
        ItemTable items = readItems(statement, training);
        IdTable users = readFeedback(statement, items.ids(), training);
        return new Snapshot(revision, items, users, training.build());
    }

    private static ItemTable readItems(Statement statement, TrainingData.Builder training) throws SQLException {
        ItemTable.Builder items = new ItemTable.Builder();
        try (ResultSet row = statement.executeQuery("""
                SELECT item_id, title, genres, tags, attributes, hidden, created_at FROM items
                WHERE NOT deleted ORDER BY item_id
                """)) {
            while (row.next()) {
                Item item = ItemRows.read(row);
                training.describe(
                        items.add(item, row.getTimestamp("created_at").toInstant()), item.genres(), item.tags());
            }
        }
        return items.build();
    }

    private static IdTable readFeedback(Statement statement, IdTable items, TrainingData.Builder training)
            throws SQLException, InterruptedException {
        PackedBytes.Builder users = new PackedBytes.Builder();
        byte[] userId = new byte[0];
        int user = -1;
        try (ResultSet row = statement.executeQuery("""
                SELECT user_id, item_id, type, rating, (date_part('epoch', occurred_at) * 1000)::bigint
                FROM feedback ORDER BY user_id
                """)) {
            while (row.next()) {
                int item = items.indexOf(row.getString(2));
                if (item == IdTable.ABSENT) {
                    continue;
                }
                if (!Arrays.equals(userId, row.getBytes(1))) {
                    userId = row.getBytes(1);
                    user = users.add(userId);
                    if (Thread.interrupted()) {
                        throw new InterruptedException();
                    }
                }
                long millis = row.getLong(5);
                long time = row.wasNull() ? History.UNDATED : millis;
                training.add(user, item, FeedbackType.stored(row.getString(3)).kind(), row.getDouble(4), time);
            }
        }
        return new IdTable(users.build());
    }
}
