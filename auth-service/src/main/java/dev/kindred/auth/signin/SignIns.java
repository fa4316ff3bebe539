package dev.kindred.auth.signin;

import dev.kindred.auth.account.Accounts;
import dev.kindred.auth.account.StoredAccount;
import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.limit.Limit;
import dev.kindred.auth.limit.Limiter;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.auth.token.Issuer;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.SignInCalls.NewSession;
import dev.kindred.shared.auth.SignInCalls.SignIn;
import dev.kindred.shared.auth.TokenCalls.Refresh;
import dev.kindred.shared.auth.TokenCalls.TokenPair;
import io.vertx.core.Future;
import java.util.Optional;

/** Turns a proof into a pair of tokens or a browser's session. */
public final class SignIns {
    private final Proofs proofs;
    private final Issuer issuer;
    private final Sessions sessions;
    private final Accounts accounts;
    private final Limiter limiter;
    private final Audit audit;

    public SignIns(Proofs proofs, Issuer issuer, Sessions sessions, Accounts accounts, Limiter limiter, Audit audit) {
        this.proofs = proofs;
        this.issuer = issuer;
        this.sessions = sessions;
        this.accounts = accounts;
        this.limiter = limiter;
        this.audit = audit;
    }

    public Future<TokenPair> logIn(SignIn request) {
        return limitByIp(request)
                .compose(admitted -> proofs.check(request.proof(), request.client()))
                .compose(proven -> issuer.pair(proven.account().holder())
                        .onSuccess(pair -> audit.record(proven.account()
                                .event(AuthEvent.Type.USER_LOGIN, request.client())
                                .reason(proven.method()))))
                .compose(pair -> withAccount(pair, accounts.noteLogin(pair.userId())));
    }

    public Future<TokenPair> refresh(Refresh request) {
        return limiter.byIp(Limit.REFRESH, request.client())
                .compose(admitted -> issuer.refresh(request))
                .compose(pair -> withAccount(pair, accounts.byId(pair.userId())));
    }

    public Future<NewSession> openSession(SignIn request) {
        return limiter.byIp(Limit.SESSION, request.client())
                .compose(admitted -> proofs.check(request.proof(), request.client()))
                .compose(proven -> sessions.open(
                        proven.account().holder(), proven.method(), request.client(), request.oldSession()));
    }

    private Future<Void> limitByIp(SignIn request) {
        if (request.proof().password() != null) {
            return limiter.byIp(Limit.LOGIN, request.client());
        }
        return limiter.confirmationByIp(
                request.proof().code() != null ? Limit.OTP : Limit.MAGIC_LINK, request.client());
    }

    private static Future<TokenPair> withAccount(Issuer.Pair pair, Future<Optional<StoredAccount>> account) {
        return account.map(
                found -> pair.with(found.orElseThrow(Refusals::revoked).account()));
    }
}
