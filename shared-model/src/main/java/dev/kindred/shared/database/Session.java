package dev.kindred.shared.database;

import dev.kindred.shared.Internal;
import java.time.Duration;

/**
 * The settings of a connection. They are set once it is open, because poolers refuse them in the startup message.
 *
 * @param name what pg_stat_activity shows, unless the URL has an application_name
 * @param settings SET statements, each after a semicolon
 */
@Internal
public record Session(String name, String settings) {
    /** Sets nothing, so it leaves nothing behind on a pooler that turns out to share its sessions. */
    static final Session PLAIN = new Session("kindred", "");

    /** Sees this schema alone, and reads floats with all their digits. */
    public static Session in(String schema) {
        return new Session(schema, "; SET search_path = " + schema + "; SET extra_float_digits = 2");
    }

    /** Sets one of the server's timeouts. */
    public Session with(String timeout, Duration value) {
        return new Session(name, settings + "; SET " + timeout + " = " + value.toMillis());
    }

    /**
     * For statements that find their rows by key. Each is planned once, since planning would cost more than running it. A plan
     * that was made while a table was small must then not read all of it once it has grown.
     */
    public Session byKey() {
        return new Session(
                name, settings + "; SET plan_cache_mode = force_generic_plan; SET enable_seqscan = off; SET jit = off");
    }

    /** One round trip, whose first result is a {@link ServerState}. */
    String opening() {
        return ServerState.QUERY + settings;
    }
}
