package dev.kindred.bench.serving;

import dev.kindred.shared.startup.DataDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The CPU time and the disk that a server and its embedded PostgreSQL have used. Reads Linux's /proc. */
record Usage(long kindredMillis, long postgresMillis, long databaseBytes) {
    private static final int MILLIS_PER_TICK = 10;
    // After a process's name come its state and ten more fields, and then its own and its dead children's times.
    private static final int FIRST_TIME = 11;
    private static final int TIMES = 4;

    static Usage of(Target kindred, Path data) throws IOException, InterruptedException {
        String url = new DataDirectory(data).find(DataDirectory.DATABASE_URL).orElseThrow();
        String bytes = Programs.run("psql", "-XAt", url, "-c", "SELECT pg_database_size(current_database())");
        long postmaster = Long.parseLong(
                Files.readAllLines(data.resolve("postgres/postmaster.pid")).get(0));
        return new Usage(millis(kindred.pid()), familyMillis(postmaster), Long.parseLong(bytes.strip()));
    }

    Usage plus(Usage other) {
        return new Usage(
                kindredMillis + other.kindredMillis,
                postgresMillis + other.postgresMillis,
                databaseBytes + other.databaseBytes);
    }

    Usage since(Usage earlier) {
        return plus(new Usage(-earlier.kindredMillis, -earlier.postgresMillis, -earlier.databaseBytes));
    }

    long millis() {
        return kindredMillis + postgresMillis;
    }

    /** A child's time passes to its parent when it ends, so a reading counts only if no child ended during it. */
    private static long familyMillis(long parent) throws IOException {
        while (true) {
            List<Long> children = childrenOf(parent);
            long sum = millis(parent);
            try {
                for (long child : children) {
                    sum += millis(child);
                }
            } catch (IOException ended) {
                continue;
            }
            if (childrenOf(parent).containsAll(children)) {
                return sum;
            }
        }
    }

    private static List<Long> childrenOf(long parent) {
        return ProcessHandle.of(parent)
                .orElseThrow()
                .children()
                .map(ProcessHandle::pid)
                .toList();
    }

    private static long millis(long pid) throws IOException {
        String stat = Files.readString(Path.of("/proc", Long.toString(pid), "stat"));
        List<String> fields = List.of(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1));
        return MILLIS_PER_TICK
                * fields.subList(FIRST_TIME, FIRST_TIME + TIMES).stream()
                        .mapToLong(Long::parseLong)
                        .sum();
    }
}
