package dev.kindred.standalone.postgres;

import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.shared.startup.Values;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.file.PathUtils;

/** One PostgreSQL server on loopback: durable, and closed to anyone without its password. */
public final class Postmaster {
    static final String USER = "kindred";
    private static final String LOG = "postgres.log";
    private static final String RECOVERY_SECONDS = "600";
    private static final int LOG_TAIL_LINES = 5;
    private static final int START_ATTEMPTS = 60;
    private static final Duration START_PAUSE = Duration.ofMillis(500);

    private final PostgresBinaries binaries;
    private final Path cluster;
    private final int port;

    public Postmaster(PostgresBinaries binaries, Path cluster, int port) {
        this.binaries = binaries;
        this.cluster = cluster;
        this.port = port;
    }

    /** Makes the cluster if there is none. A crash halfway leaves only a draft, which the next start replaces. */
    public void create(Path passwordFile) throws IOException {
        if (Files.exists(cluster)) {
            String version = Values.fileText(cluster.resolve("PG_VERSION"));
            if (!version.equals(PostgresBinaries.MAJOR_VERSION)) {
                throw new IOException(
                        cluster + " was made by PostgreSQL " + version + ", not " + PostgresBinaries.MAJOR_VERSION);
            }
            return;
        }
        Path draft = cluster.resolveSibling(cluster.getFileName() + ".draft");
        if (Files.exists(draft)) {
            PathUtils.deleteDirectory(draft);
        }
        binaries.run(
                "initdb",
                "--pgdata=" + draft,
                "--username=" + USER,
                "--pwfile=" + passwordFile,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8");
        Files.writeString(draft.resolve("postgresql.conf"), """
                shared_buffers = 256MB
                max_wal_size = 2GB
                max_connections = 200
                timezone = UTC
                log_checkpoints = off
                # A failed statement's text could hold users' data.
                log_min_error_statement = panic
                """, StandardOpenOption.APPEND);
        Files.move(draft, cluster, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Starts it, after stopping one that a killed Kindred left behind. */
    public void start() throws IOException {
        stop();
        binaries.launcher().handOver(cluster);
        // Also when it is revived: a volume may be opened up again while Kindred runs.
        DataDirectory.keepPrivate(cluster);
        String options =
                "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=on -c synchronous_commit=on -p "
                        + port;
        Path log = cluster.resolve(LOG);
        for (int attempt = 1; ; attempt++) {
            // Whoever holds the pid that this file names, it is not our server. PostgreSQL's own check of its
            // shared memory still keeps it from starting beside a backend of the old one.
            Files.deleteIfExists(pidFile());
            try {
                binaries.run(
                        "pg_ctl",
                        "start",
                        "--pgdata=" + cluster,
                        "--log=" + log,
                        "--wait",
                        "--timeout=" + RECOVERY_SECONDS,
                        "--options=" + options);
                return;
            } catch (IOException e) {
                String tail = tail(log);
                if (attempt == START_ATTEMPTS || !tail.contains("pre-existing shared memory")) {
                    throw new IOException(e.getMessage() + "\n" + tail, e);
                }
                LockSupport.parkNanos(START_PAUSE.toNanos());
            }
        }
    }

    public void stop() throws IOException {
        if (process().isPresent()) {
            binaries.run("pg_ctl", "stop", "--pgdata=" + cluster, "--mode=fast", "--wait");
        }
    }

    /** The server's process, if the pid on file really is a PostgreSQL that serves this cluster. */
    public Optional<ProcessHandle> process() throws IOException {
        List<String> lines;
        try {
            lines = Files.readAllLines(pidFile());
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
        return lines.stream()
                .limit(1)
                .filter(pid -> pid.matches("\\d{1,18}"))
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
                .filter(this::servesThisCluster)
                .findFirst();
    }

    private boolean servesThisCluster(ProcessHandle process) {
        List<String> arguments = List.of(process.info().arguments().orElse(new String[0]));
        int flag = arguments.indexOf("-D");
        try {
            return flag >= 0
                    && flag + 1 < arguments.size()
                    && Files.isSameFile(cluster, Path.of(arguments.get(flag + 1)));
        } catch (IOException e) {
            return false;
        }
    }

    public String url(String password) {
        return "postgres://" + USER + ":" + password + "@127.0.0.1:" + port + "/postgres?sslmode=disable";
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private Path pidFile() {
        return cluster.resolve("postmaster.pid");
    }

    private static String tail(Path log) throws IOException {
        List<String> lines = Files.exists(log) ? Files.readAllLines(log, StandardCharsets.ISO_8859_1) : List.of();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - LOG_TAIL_LINES), lines.size()));
    }
}
