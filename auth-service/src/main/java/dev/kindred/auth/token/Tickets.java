package dev.kindred.auth.token;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.auth.secret.Refusals;
import dev.kindred.auth.secret.Seals;
import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.AuthCalls.Carrier;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.auth.TokenCalls.Ticket;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;

/**
 * Stand-ins for a bearer token in the URL of an event stream, where EventSource allows no header. A ticket opens one
 * user's stream for a minute, and the stream then lasts as long as the token behind it.
 */
public final class Tickets {
    private static final String PURPOSE = "stream-ticket";
    private static final Duration ADMISSION = Duration.ofMinutes(1);
    private static final Duration LONGEST_STREAM = Duration.ofHours(12);

    /** @param roles those that the holder had, which a ticket for another user depends on */
    public record Content(String userId, String grant, Set<String> roles, long admitsUntil, long endsAt) {
        public Verdict verdict() {
            return new Verdict(Identity.user(userId, Set.of()), Instant.ofEpochSecond(endsAt), grant);
        }
    }

    private final Seals seals;
    private final Clock clock;

    public Tickets(Seals seals, Clock clock) {
        this.seals = seals;
        this.clock = clock;
    }

    public Future<Ticket> issue(ForUser request) {
        Verdict holder = request.caller().verdict();
        Instant now = clock.instant();
        long end = Math.min(
                requireNonNullElse(holder.expiresAt(), Instant.MAX).getEpochSecond(),
                now.plus(LONGEST_STREAM).getEpochSecond());
        long admitsUntil = Math.min(end, now.plus(ADMISSION).getEpochSecond());
        Set<String> roles = request.userId().equals(request.caller().name())
                        || !holder.identity().isAdmin()
                ? Set.of()
                : Set.of(Identity.ADMIN);
        String ticket = seals.seal(
                PURPOSE, new Content(request.userId(), holder.grant(), roles, admitsUntil, end), LONGEST_STREAM);
        return Future.succeededFuture(new Ticket(ticket, Math.max(0, admitsUntil - now.getEpochSecond())));
    }

    /** The caller must still check that the grant stands. */
    public Content open(Credentials credentials) {
        Content content = seals.open(PURPOSE, credentials.token(), Content.class);
        long deadline = credentials.carrier() == Carrier.ADMITTED_TICKET ? content.endsAt() : content.admitsUntil();
        if (clock.instant().getEpochSecond() >= deadline) {
            throw Refusals.expired();
        }
        return content;
    }
}
