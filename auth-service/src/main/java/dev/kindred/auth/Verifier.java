package dev.kindred.auth;

import dev.kindred.auth.key.KeyRing;
import dev.kindred.auth.key.Visitors;
import dev.kindred.auth.oidc.OutsideIdentities;
import dev.kindred.auth.oidc.Providers;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.auth.service.ServiceTokens;
import dev.kindred.auth.token.GrantKind;
import dev.kindred.auth.token.Jwts;
import dev.kindred.auth.token.Tickets;
import dev.kindred.auth.token.UserTokens;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Outcome;
import dev.kindred.shared.auth.AuthCalls.Renewal;
import dev.kindred.shared.auth.AuthCalls.Renewed;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.TokenPrefix;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Function;

/** Says who is calling, by handing each kind of credentials to the part that knows it. */
final class Verifier {
    private final ServiceTokens services;
    private final UserTokens users;
    private final Jwts jwts;
    private final Tickets tickets;
    private final Providers providers;
    private final OutsideIdentities outsiders;
    private final KeyRing keys;
    private final Visitors visitors;

    Verifier(ServiceTokens services, UserTokens users, Tickets tickets, AuthComponents parts) {
        this.services = services;
        this.users = users;
        this.jwts = parts.jwts;
        this.tickets = tickets;
        this.providers = parts.providers;
        this.outsiders = parts.outsiders;
        this.keys = parts.keyRing;
        this.visitors = parts.visitors;
    }

    Future<Verdict> verify(Credentials credentials) {
        return switch (credentials.carrier()) {
            case BEARER ->
                users.verifyRemembered(credentials.token())
                        .or(() -> services.verify(credentials).map(Future::succeededFuture))
                        .or(() -> keys.verify(credentials.token()).map(Future::succeededFuture))
                        .orElseGet(() -> user(credentials));
            case COOKIE -> users.verifySession(credentials.token());
            case TICKET, ADMITTED_TICKET -> ticket(tickets.open(credentials));
        };
    }

    /** For a gateway of release 1.1, which would pass over a key's filter. */
    Future<Verdict> verifyUnfiltered(Credentials credentials) {
        return verify(credentials)
                .compose(verdict -> verdict.filter() == null
                        ? Future.succeededFuture(verdict)
                        : Future.failedFuture(Problem.unavailable(
                                "version_mismatch",
                                "this instance runs a release that cannot apply the key's filter")));
    }

    static Future<Renewed> renew(Renewal renewal, Function<Credentials, Future<Verdict>> verify) {
        List<Future<Outcome>> outcomes = renewal.credentials().stream()
                .map(credentials -> Future.succeededFuture(credentials)
                        .compose(verify)
                        .map(Outcome::new)
                        .otherwise(new Outcome(null)))
                .toList();
        return Future.all(outcomes).map(all -> new Renewed(all.list()));
    }

    private Future<Verdict> user(Credentials credentials) {
        String token = credentials.token();
        if (TokenPrefix.VISITOR_ACCESS.marks(token)) {
            return Future.succeededFuture(token).map(visitors::verify);
        }
        // Pages go on sending a revoked key, and that is no attack to count or to log.
        if (TokenPrefix.BROWSER_KEY.marks(token) || TokenPrefix.VISITOR_REFRESH.marks(token)) {
            return Future.failedFuture(Refusals.invalid());
        }
        if (UserTokens.isOpaque(token)) {
            return users.verifyAccess(token);
        }
        if (!Jwts.isShapedLike(token)) {
            return services.refuse(credentials);
        }
        // A provider that is known only by its keys may have issued anything, our own tokens apart.
        return providers.mayHaveIssued(token) && !jwts.claimsToBeOurs(token)
                ? providers.attest(token).compose(outsiders::verdictOn)
                : users.verifyAccess(token);
    }

    private Future<Verdict> ticket(Tickets.Content ticket) {
        String grant = ticket.grant();
        Future<Void> standing = switch (GrantKind.of(grant)) {
            case SERVICE ->
                services.stillHolds(grant) ? Future.succeededFuture() : Future.failedFuture(Refusals.revoked());
            case OUTSIDE -> outsiders.requireNotDeactivated(GrantKind.OUTSIDE.subject(grant));
            case KEY -> Future.failedFuture(Refusals.invalid());
            case STORED -> users.requireStanding(grant, ticket.roles());
        };
        return standing.map(ticket.verdict());
    }
}
