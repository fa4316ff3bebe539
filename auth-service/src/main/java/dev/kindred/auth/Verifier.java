package dev.kindred.auth;

import dev.kindred.auth.service.ServiceTokens;
import dev.kindred.auth.token.Jwts;
import dev.kindred.auth.token.UserTokens;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Outcome;
import dev.kindred.shared.auth.AuthCalls.Renewal;
import dev.kindred.shared.auth.AuthCalls.Renewed;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import io.vertx.core.Future;
import java.util.List;

/** Says who is calling, by handing each kind of credentials to the part that knows it. */
final class Verifier {
    private final ServiceTokens services;
    private final UserTokens users;

    Verifier(ServiceTokens services, UserTokens users) {
        this.services = services;
        this.users = users;
    }

    Future<Verdict> verify(Credentials credentials) {
        return bearer(credentials);
    }

    Future<Renewed> renew(Renewal renewal) {
        List<Future<Outcome>> outcomes = renewal.credentials().stream()
                .map(credentials -> Future.succeededFuture(credentials)
                        .compose(this::verify)
                        .map(Outcome::new)
                        .otherwise(new Outcome(null)))
                .toList();
        return Future.all(outcomes).map(all -> new Renewed(all.list()));
    }

    private Future<Verdict> bearer(Credentials credentials) {
        String token = credentials.token();
        return services.verify(credentials)
                .map(Future::succeededFuture)
                .orElseGet(() -> Jwts.isShapedLike(token) || UserTokens.isOpaque(token)
                        ? users.verifyAccess(token)
                        : services.refuse(credentials));
    }
}
