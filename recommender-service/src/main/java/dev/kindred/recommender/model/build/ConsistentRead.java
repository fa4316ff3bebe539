package dev.kindred.recommender.model.build;

import dev.kindred.shared.startup.Database;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.regex.Pattern;

/** A transaction that only reads, and sees the database as it was at one instant. */
final class ConsistentRead implements AutoCloseable {
    private static final int ROWS_PER_FETCH = 20_000;

    /**
     * @param snapshot PostgreSQL's, which tells the writes that it holds from those that came after
     * @param serverStart a snapshot means nothing to another server, so it is trusted only within one run of one
     */
    record Position(String snapshot, Instant serverStart) {}

    /** The same instant, for another thread to read. It can be opened for as long as the first read is open. */
    record Twin(Database database, String exportedSnapshot) {
        private static final Pattern NAME = Pattern.compile("[0-9A-F-]+");

        /** The name goes into SQL, and may come from another builder. */
        Twin {
            if (!NAME.matcher(exportedSnapshot).matches()) {
                throw new IllegalArgumentException("that is not the name of a snapshot");
            }
        }

        ConsistentRead open() throws SQLException {
            ConsistentRead read = new ConsistentRead(database);
            try (Statement statement = read.startTransaction().createStatement()) {
                statement.execute("SET TRANSACTION SNAPSHOT '" + exportedSnapshot + "'");
                return read;
            } catch (SQLException e) {
                read.close();
                throw e;
            }
        }
    }

    private final Database database;
    private final Connection connection;

    ConsistentRead(Database database) throws SQLException {
        this.database = database;
        connection = database.connectBlocking();
    }

    /** Call it once, before anything else. */
    Position begin() throws SQLException {
        startTransaction();
        try (ResultSet row = whole("""
                SELECT pg_current_snapshot()::text, pg_postmaster_start_time(), set_config('work_mem', '64MB', true)
                """)) {
            row.next();
            return new Position(row.getString(1), row.getTimestamp(2).toInstant());
        }
    }

    private Connection startTransaction() throws SQLException {
        connection.setAutoCommit(false);
        connection.setReadOnly(true);
        connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
        return connection;
    }

    Twin twin() throws SQLException {
        try (ResultSet row = whole("SELECT pg_export_snapshot()")) {
            row.next();
            return new Twin(database, row.getString(1));
        }
    }

    /** For a small result. Only such a statement gets a parallel plan. */
    ResultSet whole(String query, Object... parameters) throws SQLException {
        return run(query, 0, parameters);
    }

    ResultSet inPieces(String query, Object... parameters) throws SQLException {
        return run(query, ROWS_PER_FETCH, parameters);
    }

    private ResultSet run(String query, int fetchSize, Object... parameters) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(query);
        statement.closeOnCompletion();
        statement.setFetchSize(fetchSize);
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement.executeQuery();
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
