package dev.kindred.recommender.recommend.load;

import static java.util.stream.Collectors.joining;

import dev.kindred.recommender.recommend.load.UserRead.Part;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.AsyncResult;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One event loop's reads of histories, on a connection of its own. The requests that it takes in at one turn share a
 * statement, since sending one and starting it cost more than reading a history does. No request waits for later ones.
 */
final class HistoryReads {
    private static final int MOST_USERS = 32;
    private static final Map<Set<Part>, Statements> STATEMENTS = new ConcurrentHashMap<>();

    private record Statements(String ofOne, String ofMany) {
        static Statements of(Set<Part> parts) {
            String asked = parts.contains(Part.IMPRESSIONS)
                    ? "unnest($1::text[], $2::timestamptz[]) WITH ORDINALITY asked (id, shown_after, place)"
                    : "unnest($1::text[]) WITH ORDINALITY asked (id, place)";
            return new Statements(
                    union(parts, "$1", "$2::timestamptz"),
                    "SELECT history.*, asked.place FROM %s, LATERAL (%s) history"
                            .formatted(asked, union(parts, "asked.id", "asked.shown_after")));
        }

        private static String union(Set<Part> parts, String user, String shownAfter) {
            return parts.stream().map(part -> part.select(user, shownAfter)).collect(joining(" UNION ALL "));
        }
    }

    private record Read(UserRead asked, Context caller, Promise<List<Row>> rows) {}

    private final Sql pipeline;
    private List<Read> waiting = new ArrayList<>();

    HistoryReads(Sql pipeline) {
        this.pipeline = pipeline;
    }

    /** May give more parts than were asked for. */
    Future<List<Row>> of(UserRead asked) {
        if (!Context.isOnEventLoopThread()) {
            return alone(asked);
        }
        Read read = new Read(asked, Vertx.currentContext(), Promise.promise());
        waiting.add(read);
        if (waiting.size() == 1) {
            read.caller.runOnContext(turnOver -> send());
        } else if (waiting.size() == MOST_USERS) {
            send();
        }
        return read.rows.future();
    }

    private Future<List<Row>> alone(UserRead asked) {
        Tuple values = asked.parts().contains(Part.IMPRESSIONS)
                ? Tuple.of(asked.userId(), shownAfter(asked))
                : Tuple.of(asked.userId());
        return pipeline.run(statements(asked.parts()).ofOne, values, Loader.READ_MILLIS)
                .map(rows -> rows.stream().toList());
    }

    private Future<RowSet<Row>> together(List<Read> reads) {
        Set<Part> parts = EnumSet.noneOf(Part.class);
        reads.forEach(read -> parts.addAll(read.asked.parts()));
        Tuple values = Tuple.tuple()
                .addArrayOfString(
                        reads.stream().map(read -> read.asked.userId()).toArray(String[]::new));
        if (parts.contains(Part.IMPRESSIONS)) {
            values.addArrayOfOffsetDateTime(
                    reads.stream().map(read -> shownAfter(read.asked)).toArray(OffsetDateTime[]::new));
        }
        return pipeline.run(statements(parts).ofMany, values, Loader.READ_MILLIS);
    }

    private static Statements statements(Set<Part> parts) {
        return STATEMENTS.computeIfAbsent(parts, Statements::of);
    }

    /** No impression is after null. */
    private static @Nullable OffsetDateTime shownAfter(UserRead asked) {
        Instant time = asked.shownAfter();
        return time == null ? null : Sql.utc(time);
    }

    private void send() {
        List<Read> reads = waiting;
        waiting = new ArrayList<>();
        if (reads.size() == 1) {
            alone(reads.get(0).asked).onComplete(reads.get(0).rows);
        } else if (reads.size() > 1) {
            together(reads).map(rows -> byUser(rows, reads.size())).onComplete(all -> {
                for (int i = 0; i < reads.size(); i++) {
                    Read read = reads.get(i);
                    int user = i;
                    AsyncResult<List<Row>> own = all.map(each -> each.get(user));
                    read.caller.runOnContext(back -> read.rows.handle(own));
                }
            });
        }
    }

    private static List<List<Row>> byUser(RowSet<Row> rows, int users) {
        List<List<Row>> each =
                Stream.<List<Row>>generate(ArrayList::new).limit(users).toList();
        rows.forEach(row -> each.get(row.getInteger(row.size() - 1) - 1).add(row));
        return each;
    }
}
