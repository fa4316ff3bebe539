package dev.kindred.standalone.postgres;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardOpenOption.APPEND;

import dev.kindred.standalone.fixture.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** A PostgreSQL from the embedded binaries, for a test that configures, breaks or copies it. */
final class OwnPostgres implements AutoCloseable {
    static final String PASSWORD = "own-password";

    private final PostgresBinaries binaries;
    private final Path cluster;
    private final int port = Ports.next();
    private final Postmaster postmaster;

    private OwnPostgres(PostgresBinaries binaries, Path cluster) throws IOException {
        this.binaries = binaries;
        this.cluster = cluster;
        postmaster = new Postmaster(binaries, cluster, port);
    }

    static OwnPostgres create(Path folder) throws IOException {
        return create(folder, PostgresBinaries.unpack(folder));
    }

    static OwnPostgres create(Path folder, PostgresBinaries binaries) throws IOException {
        OwnPostgres postgres = new OwnPostgres(binaries, folder.resolve("postgres"));
        postgres.postmaster.create(Files.writeString(folder.resolve("password"), PASSWORD));
        return postgres.configure("shared_buffers = 16MB");
    }

    OwnPostgres configure(String lines) throws IOException {
        Files.writeString(cluster.resolve("postgresql.conf"), lines + "\n", APPEND);
        return this;
    }

    OwnPostgres start() throws IOException {
        postmaster.start();
        return this;
    }

    /** A copy of this stopped server that streams from it. */
    OwnPostgres standby() throws IOException {
        return copy(cluster.getFileName() + "-standby").follow(this);
    }

    /** A copy of this stopped server, in a folder beside it. That is much quicker than making and migrating one. */
    OwnPostgres copy(String name) throws IOException {
        OwnPostgres copy = new OwnPostgres(binaries, cluster.resolveSibling(name));
        try (Stream<Path> files = Files.walk(cluster)) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.cluster.resolve(cluster.relativize(file)), COPY_ATTRIBUTES);
            }
        }
        return copy;
    }

    /** From its next start on. */
    OwnPostgres follow(OwnPostgres primary) throws IOException {
        Files.createFile(cluster.resolve("standby.signal"));
        return configure("primary_conninfo = '" + primary.url() + "'");
    }

    Path file(String name) {
        return cluster.resolve(name);
    }

    int port() {
        return port;
    }

    String url() {
        return postmaster.url(PASSWORD);
    }

    /** The URL of the same database, reached at other hosts. */
    static String url(String hosts, String parameters) {
        return "postgres://kindred:" + PASSWORD + "@" + hosts + "/postgres?" + parameters;
    }

    List<String> run(String sql) throws SQLException {
        return Queries.run(url(), sql);
    }

    void stop() throws IOException {
        postmaster.stop();
    }

    @Override
    public void close() throws IOException {
        stop();
    }
}
