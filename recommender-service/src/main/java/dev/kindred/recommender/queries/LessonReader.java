package dev.kindred.recommender.queries;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toUnmodifiableMap;

import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads the lessons of the most frequent queries. It fetches the lifts only of those that have changed. */
final class LessonReader {
    private static final int MAX_QUERIES = 10_000;

    private record Stored(long revision, Lesson lesson) {}

    private record Read(long revision, Map<String, Stored> stored, Lessons lessons) {}

    private final Sql sql;
    private volatile Read last = new Read(0, Map.of(), Lessons.NONE);

    LessonReader(Sql sql) {
        this.sql = sql;
    }

    Future<Lessons> read() {
        Read known = last;
        return sql.list("SELECT revision FROM search_learning", Tuple.tuple(), row -> row.getLong(0))
                .compose(revision -> revision.get(0) == known.revision()
                        ? Future.succeededFuture(known)
                        : readSince(known, revision.get(0)).onSuccess(read -> last = read))
                .map(Read::lessons);
    }

    private Future<Read> readSince(Read known, long revision) {
        return sql.list(
                        "SELECT query, revision FROM search_lessons WHERE people >= $1 ORDER BY people DESC, query LIMIT $2",
                        Tuple.of(Lesson.PEOPLE_TO_LIFT, MAX_QUERIES),
                        row -> Map.entry(row.getString(0), row.getLong(1)))
                .compose(wanted -> complete(known, wanted))
                .map(stored -> new Read(
                        revision,
                        stored,
                        stored.equals(known.stored())
                                ? known.lessons()
                                : new Lessons(stored.entrySet().stream()
                                        .collect(toMap(
                                                Map.Entry::getKey,
                                                each -> each.getValue().lesson())))));
    }

    private Future<Map<String, Stored>> complete(Read known, List<Map.Entry<String, Long>> revisions) {
        Map<String, Stored> all = new HashMap<>();
        for (Map.Entry<String, Long> wanted : revisions) {
            Stored held = known.stored().get(wanted.getKey());
            if (held != null && held.revision() == wanted.getValue()) {
                all.put(wanted.getKey(), held);
            }
        }
        String[] changed = revisions.stream()
                .map(Map.Entry::getKey)
                .filter(query -> !all.containsKey(query))
                .toArray(String[]::new);
        return sql.run(
                        "SELECT query, revision, people, items, lifts FROM search_lessons WHERE query = ANY ($1::text[])",
                        Tuple.tuple().addValue(changed))
                .map(rows -> {
                    rows.forEach(row -> all.put(row.getString("query"), new Stored(row.getLong(1), lesson(row))));
                    return all;
                });
    }

    /** From a row of search_lessons. */
    static Lesson lesson(Row row) {
        String[] items = row.getArrayOfStrings("items");
        Float[] lifts = row.getArrayOfFloats("lifts");
        return new Lesson(
                row.getInteger("people"),
                IntStream.range(0, items.length).boxed().collect(toUnmodifiableMap(i -> items[i], i -> lifts[i])));
    }
}
