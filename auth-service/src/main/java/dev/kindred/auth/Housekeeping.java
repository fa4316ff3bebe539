package dev.kindred.auth;

import dev.kindred.shared.async.InTurn;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;

/** Deletes what has expired, in small batches that hold no lock for long. */
final class Housekeeping {
    private static final int BATCH = 5_000;

    /** Until then, a token is refused as expired rather than as unknown, and a slow clock cannot revive a link. */
    private static final Duration AFTERLIFE = Duration.ofDays(1);

    private record Rule(String table, String column, Duration kept) {}

    private final Sql sql;
    private final Clock clock;
    private final List<Rule> rules;

    Housekeeping(Sql sql, Duration auditRetention, Clock clock) {
        this.sql = sql;
        this.clock = clock;
        this.rules = List.of(
                new Rule("tokens", "expires_at", AFTERLIFE),
                new Rule("grants", "greatest(expires_at, access_expires_at)", AFTERLIFE),
                new Rule("spent_links", "expires_at", AFTERLIFE),
                new Rule("one_time_codes", "expires_at", Duration.ZERO),
                new Rule("unanswered_mail", "expires_at", Duration.ZERO),
                new Rule("rate_limits", "expires_at", Duration.ZERO),
                new Rule("lockouts", "expires_at", Duration.ZERO),
                new Rule("staged_accounts", "staged_at", AFTERLIFE),
                new Rule("events", "time", auditRetention));
    }

    Future<Void> clean() {
        return InTurn.run(rules, this::clean);
    }

    private Future<Void> clean(Rule rule) {
        String statement = """
                DELETE FROM %1$s WHERE ctid = ANY (ARRAY(SELECT ctid FROM %1$s WHERE %2$s < $1 LIMIT $2 FOR UPDATE SKIP LOCKED))
                """.formatted(rule.table(), rule.column());
        return sql.run(statement, Tuple.of(clock.instant().minus(rule.kept()).atOffset(ZoneOffset.UTC), BATCH))
                .compose(deleted -> deleted.rowCount() < BATCH ? Future.succeededFuture() : clean(rule));
    }
}
