package dev.kindred.auth;

import dev.kindred.auth.account.AccountChanges;
import dev.kindred.auth.account.Accounts;
import dev.kindred.auth.account.PasswordChecks;
import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.audit.AuditLog;
import dev.kindred.auth.key.KeyRing;
import dev.kindred.auth.key.Keys;
import dev.kindred.auth.key.Visitors;
import dev.kindred.auth.limit.Limiter;
import dev.kindred.auth.limit.Lockouts;
import dev.kindred.auth.mail.Links;
import dev.kindred.auth.mail.Mailer;
import dev.kindred.auth.mail.OneTimeCodes;
import dev.kindred.auth.oidc.OutsideIdentities;
import dev.kindred.auth.oidc.Providers;
import dev.kindred.auth.password.Passwords;
import dev.kindred.auth.secret.Seals;
import dev.kindred.auth.secret.Secrets;
import dev.kindred.auth.token.Issuer;
import dev.kindred.auth.token.Jwts;
import dev.kindred.auth.token.Logouts;
import dev.kindred.auth.token.RevocationList;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import java.time.Clock;

/** The parts that several features of the service stand on. */
final class AuthComponents {
    private static final int POOL_SIZE = 8;

    final Sql sql;
    final Secrets secrets;
    final Seals seals;
    final AuditLog log;
    final Audit audit;
    final Limiter limiter;
    final Lockouts lockouts;
    final Passwords passwords;
    final Accounts accounts;
    final PasswordChecks checks;
    final RevocationList revocations;
    final AccountChanges changes;
    final Jwts jwts;
    final Issuer issuer;
    final Logouts logouts;
    final Links links;
    final OneTimeCodes codes;
    final Mailer mailer;
    final Providers providers;
    final OutsideIdentities outsiders;
    final KeyRing keyRing;
    final Keys keys;
    final Visitors visitors;

    AuthComponents(Node node, AuthSettings settings, Database database) {
        Clock clock = node.clock();
        sql = database.pool(POOL_SIZE);
        secrets = new Secrets(node.secrets());
        seals = new Seals(secrets, clock);
        log = new AuditLog(sql, node.metrics());
        audit = new Audit(node, log);
        limiter = new Limiter(sql, settings.rates(), audit, clock);
        lockouts = new Lockouts(sql, settings.lockout(), clock);
        passwords = new Passwords(settings.passwords(), node.metrics());
        accounts = new Accounts(sql, clock);
        checks = new PasswordChecks(accounts, passwords, lockouts, audit);
        // A connection of its own, so that a burst of sign-ins does not look like an outage.
        revocations =
                new RevocationList(node, database.pool(1), settings.tokens().outageGrace());
        changes = new AccountChanges(sql, accounts, revocations, lockouts);
        jwts = new Jwts(node.vertx(), settings.tokens(), secrets, clock);
        issuer = new Issuer(sql, settings.tokens(), jwts, revocations, audit, clock);
        logouts = new Logouts(sql, revocations, audit);
        links = new Links(sql, seals, accounts, clock);
        codes = new OneTimeCodes(sql, secrets, accounts, clock);
        mailer = new Mailer(node, settings.mail());
        providers = new Providers(node, settings.oidc());
        outsiders = new OutsideIdentities(sql, accounts, settings.signUp(), audit);
        keyRing = new KeyRing(node, sql);
        keys = new Keys(sql, keyRing, audit, clock);
        visitors = new Visitors(keyRing, secrets, settings.visitorLifetime(), clock);
    }
}
