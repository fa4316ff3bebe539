package dev.kindred.recommender.event;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.change.Replicated;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Declares event types. A change is in force on every instance before it is acknowledged, and starts a build. */
@Internal
public final class EventTypeStore implements Supplier<EventTypes> {
    private static final int MAX_DECLARED = 100;
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_-]{0,63}");

    private final Sql sql;
    private final Changes changes;
    private final Replicated<EventTypes> types;

    /** Blocks. */
    public EventTypeStore(Node node, Sql sql, Changes changes) {
        this.sql = sql;
        this.changes = changes;
        this.types = new Replicated<>(node, "event-types", () -> read(sql));
    }

    /** As they are stored now. */
    public static Future<EventTypes> read(Sql sql) {
        return sql.list(
                        "SELECT name, weight, counts_as_seen FROM event_types ORDER BY name",
                        Tuple.tuple(),
                        row -> new EventType(row.getString(0), row.getDouble(1), row.getBoolean(2), false))
                .map(EventTypes::new);
    }

    @Override
    public EventTypes get() {
        return types.get();
    }

    public Future<EventType> put(String name, double weight, boolean countsAsSeen) {
        requireOwn(name);
        if (!NAME.matcher(name).matches()) {
            throw Problem.invalid("name", "must be up to 64 small letters, digits, _ and -, and start with a letter");
        }
        if (Math.abs(weight) > 1) {
            throw Problem.invalid("weight", "must be from -1 to 1, not " + weight);
        }
        if (get().named(name).isEmpty() && get().all().size() - EventType.BUILT_IN.size() >= MAX_DECLARED) {
            throw Problem.invalid("name", "is one type too many; " + MAX_DECLARED + " may be declared");
        }
        return write("""
                INSERT INTO event_types AS stored VALUES ($1, $2, $3)
                ON CONFLICT (name) DO UPDATE SET weight = excluded.weight, counts_as_seen = excluded.counts_as_seen
                WHERE stored IS DISTINCT FROM excluded
                """, Tuple.of(name, weight, countsAsSeen)).map(new EventType(name, weight, countsAsSeen, false));
    }

    /** Its events stay, and count for nothing until it is declared again. */
    public Future<Void> delete(String name) {
        requireOwn(name);
        return write("DELETE FROM event_types WHERE name = $1", Tuple.of(name))
                .compose(deleted -> deleted > 0
                        ? Future.succeededFuture()
                        : Future.failedFuture(
                                Problem.notFound("unknown_event_type", "there is no event type " + Text.quote(name))));
    }

    private Future<Integer> write(String statement, Tuple parameters) {
        return types.after(sql.run(statement, parameters).map(RowSet::rowCount)).eventually(changes::imported);
    }

    private static void requireOwn(String name) {
        if (EventTypes.BUILT_IN.named(name).isPresent()) {
            throw new Problem(
                    409, "built_in_type", name + " is built in and cannot be changed; declare a type of another name");
        }
    }
}
