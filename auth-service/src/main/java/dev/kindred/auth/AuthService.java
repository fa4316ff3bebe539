package dev.kindred.auth;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.audit.AuditLog;
import dev.kindred.auth.limit.Limiter;
import dev.kindred.auth.limit.Rates;
import dev.kindred.auth.secret.Secrets;
import dev.kindred.auth.service.ServiceTokenSettings;
import dev.kindred.auth.service.ServiceTokens;
import dev.kindred.auth.token.Issuer;
import dev.kindred.auth.token.Jwts;
import dev.kindred.auth.token.RevocationList;
import dev.kindred.auth.token.TokenSettings;
import dev.kindred.auth.token.UserTokens;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.TokenCalls;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Service;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** Wires the auth service together. */
public final class AuthService implements Service {
    private static final int POOL_SIZE = 8;
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final ServiceTokenSettings serviceTokens;
    private final TokenSettings tokens;
    private final Rates rates;
    private final Deque<Runnable> stops = new ArrayDeque<>();

    public AuthService(Settings settings, NodeSettings node) {
        serviceTokens = ServiceTokenSettings.read(settings);
        tokens = TokenSettings.read(settings);
        rates = new Rates(settings);
    }

    @Override
    public Role role() {
        return Role.AUTH;
    }

    @Override
    public void start(Node node) {
        Database database = node.database(role());
        database.migrate();
        Sql sql = database.pool(POOL_SIZE);
        AuditLog log = new AuditLog(sql, node.metrics());
        Audit audit = new Audit(node, log);
        Limiter limiter = new Limiter(sql, rates, audit, node.clock());
        ServiceTokens services = new ServiceTokens(node, serviceTokens, limiter, audit);
        Jwts jwts = new Jwts(node.vertx(), tokens, new Secrets(node.secrets()), node.clock());
        RevocationList revocations = new RevocationList(node, sql, tokens.outageGrace());
        Issuer issuer = new Issuer(sql, tokens, jwts, revocations, node.clock());
        Verifier verifier = new Verifier(services, new UserTokens(sql, jwts, revocations, node.clock()));

        AuthVerticle verticle = new AuthVerticle(node.bus());
        verticle.answer(AuthCalls.VERIFY, verifier::verify);
        verticle.answer(AuthCalls.RENEW, verifier::renew);
        verticle.answer(TokenCalls.DELEGATE, issuer::delegate);
        verticle.answer(TokenCalls.KEYS, nothing -> Future.succeededFuture(jwts.publicKeys()));
        verticle.repeat(SECOND, services::reload);
        verticle.repeat(SECOND, revocations::poll);
        verticle.repeat(SECOND, log::flush);
        revocations.poll().otherwiseEmpty().await();
        stops.push(() -> log.flush().await());
        String deployment = node.vertx().deployVerticle(verticle).await();
        stops.push(() -> node.vertx().undeploy(deployment).await());
    }

    @Override
    public void stop() {
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }
}
