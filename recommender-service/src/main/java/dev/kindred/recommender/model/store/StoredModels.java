package dev.kindred.recommender.model.store;

import dev.kindred.recommender.model.Model;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Database;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The latest model in PostgreSQL, and the lock that elects its builder, over one blocking connection. */
@Internal
public final class StoredModels implements AutoCloseable {
    private static final Duration SILENCE = Duration.ofMinutes(2);

    public record Entry(long version, long dataVersion, String recipe, Instant builtAt, int chunks, Crew crew) {
        /** Rounded up to whole chunks. */
        public long bytes() {
            return (long) chunks * Chunks.PAYLOAD_BYTES;
        }

        public boolean isByBuilders() {
            return crew.builders() > 0;
        }
    }

    /** @param servingHeapBytes of the smallest recommender, for which the builders size a model */
    public record Crew(int builders, long servingHeapBytes) {
        public static final Crew NONE = new Crew(0, 0);
    }

    private final Connection connection;
    private Crew crew = Crew.NONE;

    public StoredModels(Database database) throws SQLException {
        connection = database.connectBlocking(SILENCE);
    }

    /** Waits until this connection holds the right to build. */
    public BuildLock becomeBuilder(Duration lease) throws SQLException, InterruptedException {
        return BuildLock.acquire(connection, lease);
    }

    /** A number that has grown if and only if data was written since it was last asked for. */
    public long dataVersion() throws SQLException {
        return number("""
                WITH folded AS (DELETE FROM unbuilt_writes RETURNING 1)
                UPDATE data_version SET version = version + (SELECT count(*) FROM folded) RETURNING version
                """);
    }

    /** A model of an older version of the data is to be replaced at once. */
    public long wantedDataVersion() throws SQLException {
        return number("SELECT wanted FROM data_version");
    }

    /**
     * Also notes that a model of today's data is owed, for the others to make if this builder dies. It does not while
     * another release builds too, or each would find its model outdated by the other's build, without end.
     *
     * @param serving the new version is above this and all stored ones, even where a cut-over has restarted the sequence
     */
    public long beginBuild(long serving) throws SQLException {
        return number("""
                UPDATE data_version SET wanted = CASE
                    WHEN EXISTS (SELECT FROM models WHERE format <> %d
                                 AND built_at BETWEEN now() - interval '1 hour' AND now() + interval '1 hour') THEN wanted
                    ELSE greatest(wanted, version) END
                RETURNING setval('model_versions',
                    greatest(nextval('model_versions'), (SELECT max(version) + 1 FROM models), %d + 1))
                """.formatted(Model.FORMAT, serving));
    }

    public Optional<Entry> latest() throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("""
                SELECT version, data_version, recipe, built_at, chunks, builders, serving_heap_bytes FROM models
                WHERE format = ? ORDER BY version DESC LIMIT 1
                """)) {
            statement.setInt(1, Model.FORMAT);
            try (ResultSet row = statement.executeQuery()) {
                return row.next()
                        ? Optional.of(new Entry(
                                row.getLong("version"),
                                row.getLong("data_version"),
                                row.getString("recipe"),
                                row.getTimestamp("built_at").toInstant(),
                                row.getInt("chunks"),
                                new Crew(row.getInt("builders"), row.getLong("serving_heap_bytes"))))
                        : Optional.empty();
            }
        }
    }

    /** Whether there is a model, but only in another release's format. */
    public boolean isOfAnotherRelease() throws SQLException {
        return number("SELECT coalesce(bool_and(format <> %d), false)::int FROM models".formatted(Model.FORMAT)) > 0;
    }

    /** What is saved from now on was made by these. */
    public void credit(Crew makers) {
        crew = makers;
    }

    /** PostgreSQL's id for this connection. */
    int backend() throws SQLException {
        return (int) number("SELECT pg_backend_pid()");
    }

    /** Replaces the stored model, whole or not at all. One of another format stays for a day, for a rolling update. */
    public void save(Model model, long dataVersion, String recipe) throws SQLException, IOException {
        save(model.origin(), model::writeTo, dataVersion, recipe);
    }

    /** The same for a model that nobody holds whole. */
    public void save(Model.Origin origin, Chunks.Content model, long dataVersion, String recipe)
            throws SQLException, IOException {
        long version = origin.version();
        connection.setAutoCommit(false);
        try (PreparedStatement replace = connection.prepareStatement("""
                        WITH replaced AS (DELETE FROM models WHERE format = ? OR built_at < now() - interval '1 day')
                        INSERT INTO models (format, version, data_version, recipe, built_at, chunks, builders, serving_heap_bytes)
                        VALUES (?, ?, ?, ?, ?, 0, ?, ?)
                        """);
                PreparedStatement add = connection.prepareStatement("INSERT INTO model_chunks VALUES (?, ?, ?)");
                PreparedStatement count =
                        connection.prepareStatement("UPDATE models SET chunks = ? WHERE version = ?")) {
            replace.setInt(1, Model.FORMAT);
            replace.setInt(2, Model.FORMAT);
            replace.setLong(3, version);
            replace.setLong(4, dataVersion);
            replace.setString(5, recipe);
            replace.setTimestamp(6, Timestamp.from(origin.builtAt()));
            replace.setInt(7, crew.builders());
            replace.setLong(8, crew.servingHeapBytes());
            replace.executeUpdate();
            add.setLong(1, version);
            count.setInt(1, Chunks.cut(version, model, (position, chunk) -> add(add, position, chunk)));
            count.setLong(2, version);
            count.executeUpdate();
        } catch (IOException e) {
            if (e.getCause() instanceof SQLException refusal) {
                throw refusal;
            }
            throw e;
        }
        connection.commit();
        connection.setAutoCommit(true);
    }

    private static void add(PreparedStatement insert, int position, byte[] chunk) throws IOException {
        try {
            insert.setInt(2, position);
            insert.setBytes(3, chunk);
            insert.executeUpdate();
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    /** Checks every chunk, and holds only one at a time. */
    public boolean isIntact(Entry model) throws SQLException {
        try {
            for (int position = 0; position < model.chunks(); position++) {
                Chunks.open(model.version(), position, chunk(model.version(), position));
            }
            return model.chunks() > 0;
        } catch (IOException e) {
            if (e.getCause() instanceof SQLException failure) {
                throw failure;
            }
            return false;
        }
    }

    public Model read(long version) throws IOException {
        return Model.readFrom(Chunks.join(version, position -> chunk(version, position)));
    }

    private byte @Nullable [] chunk(long version, int position) throws IOException {
        try (PreparedStatement statement =
                connection.prepareStatement("SELECT bytes FROM model_chunks WHERE version = ? AND position = ?")) {
            statement.setLong(1, version);
            statement.setInt(2, position);
            try (ResultSet row = statement.executeQuery()) {
                return row.next() ? row.getBytes(1) : null;
            }
        } catch (SQLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private long number(String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }

    /** Ends the connection, and with it the lock, from any thread and without waiting. */
    public void abort() {
        try {
            connection.abort(Runnable::run);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
