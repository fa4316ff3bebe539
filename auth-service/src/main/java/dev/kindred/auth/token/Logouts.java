package dev.kindred.auth.token;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.audit.Event;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** Ends grants at their holder's wish. Each completes once every instance knows. */
public final class Logouts {
    private final Grants grants;
    private final OpaqueTokens opaque;
    private final RevocationList revocations;
    private final Audit audit;

    public Logouts(Sql sql, RevocationList revocations, Audit audit) {
        this.grants = new Grants(sql);
        this.opaque = new OpaqueTokens(sql);
        this.revocations = revocations;
        this.audit = audit;
    }

    public Future<Done> logOut(Caller caller) {
        String grant = caller.verdict().grant();
        if (GrantKind.of(grant) != GrantKind.STORED) {
            throw new Problem(
                    400, "not_revocable", "this token was issued by a provider, and only that provider can end it");
        }
        return announce(grants.revoke(grant), caller, "this");
    }

    public Future<Done> logOutAll(Caller caller) {
        return announce(grants.revokeAll(caller.name()), caller, "all");
    }

    /** Ends the session that a browser held before it signed in again, if that was one. */
    public Future<Void> replace(@Nullable String oldSession) {
        if (oldSession == null) {
            return Future.succeededFuture();
        }
        return opaque.find(Opaque.SESSION, oldSession)
                .transform(found -> found.failed()
                        ? Future.succeededFuture()
                        : grants.revoke(found.result().claims().grant()).compose(revocations::announce));
    }

    private Future<Done> announce(Future<Changed> revoked, Caller caller, String scope) {
        return revoked.compose(revocations::announce)
                .onSuccess(announced -> audit.record(new Event(AuthEvent.Type.USER_LOGOUT, caller.client())
                        .user(caller.name())
                        .reason(scope)))
                .map(Done.DONE);
    }
}
