package dev.kindred.bench.serving;

import dev.kindred.shared.startup.DataDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The limit for single durable writes: pgbench's upserts into a copy of the feedback table, without its trigger. */
record Pgbench(String databaseUrl, Path script) {
    private static final Pattern RATE = Pattern.compile("tps = ([\\d.]+)");

    static Pgbench prepare(Path data, int users, int items) throws IOException, InterruptedException {
        String url = new DataDirectory(data).find(DataDirectory.DATABASE_URL).orElseThrow();
        Programs.run("psql", "-v", "ON_ERROR_STOP=1", url, "-c", """
                DROP TABLE IF EXISTS public.feedback;
                CREATE TABLE public.feedback (LIKE kindred_recommender.feedback INCLUDING ALL);
                INSERT INTO public.feedback SELECT * FROM kindred_recommender.feedback
                """);
        String upsert = """
                INSERT INTO public.feedback VALUES (:user, :item, 'like', NULL, now())
                ON CONFLICT (user_id, item_id, type) DO UPDATE SET rating = excluded.rating, occurred_at = excluded.occurred_at
                WHERE feedback.occurred_at IS NULL OR feedback.occurred_at <= excluded.occurred_at;
                """;
        String draws = "\\set user random(0, " + (users - 1) + ")\n\\set item random(0, " + (items - 1) + ")\n";
        return new Pgbench(url, Files.writeString(data.resolveSibling("upsert.sql"), draws + upsert));
    }

    double perSecond(int seconds) throws IOException, InterruptedException {
        String output = Programs.run(
                "pgbench",
                "-n",
                "-M",
                "prepared",
                "-j2",
                "-c" + Load.CONNECTIONS,
                "-T" + seconds,
                "-f",
                script.toString(),
                databaseUrl);
        return RATE.matcher(output)
                .results()
                .mapToDouble(rate -> Double.parseDouble(rate.group(1)))
                .findFirst()
                .orElseThrow();
    }
}
