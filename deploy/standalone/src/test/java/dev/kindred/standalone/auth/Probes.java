package dev.kindred.standalone.auth;

import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Ways of looking into a server that several auth tests share. */
final class Probes {
    private Probes() {}

    /** The first column of a query on the auth schema, as text. */
    static List<String> column(TestServer server, String query) {
        try (Connection connection = server.connect(Role.AUTH);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Every row of the auth schema: what someone who can read the database sees. */
    static String dump(TestServer server) {
        return column(server, "SELECT tablename FROM pg_tables WHERE schemaname = current_schema").stream()
                .flatMap(table -> column(
                        server,
                        "SELECT t::text FROM " + table
                                + " t WHERE (SELECT set_config('bytea_output', 'escape', true)) = 'escape'")
                        .stream())
                .collect(Collectors.joining("\n"));
    }

    /** One field of each entry of a list. */
    static List<String> each(Response page, String field) {
        return page.json()
                .get("items")
                .valueStream()
                .map(item -> item.get(field).asText())
                .toList();
    }

    static List<Response> atOnce(int count, IntFunction<Response> request) {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        CyclicBarrier start = new CyclicBarrier(count);
        try {
            List<CompletableFuture<Response>> sent = IntStream.range(0, count)
                    .mapToObj(i -> CompletableFuture.supplyAsync(() -> request.apply(after(start, i)), threads))
                    .toList();
            return sent.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdownNow();
        }
    }

    private static int after(CyclicBarrier start, int index) {
        try {
            start.await();
            return index;
        } catch (InterruptedException | BrokenBarrierException e) {
            throw new IllegalStateException(e);
        }
    }
}
