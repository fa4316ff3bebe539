package dev.kindred.auth;

import dev.kindred.auth.account.AccountStaging;
import dev.kindred.auth.account.Administration;
import dev.kindred.auth.account.Email;
import dev.kindred.auth.account.ImportCommits;
import dev.kindred.auth.account.SelfService;
import dev.kindred.auth.mail.Confirmations;
import dev.kindred.auth.mail.MailRequests;
import dev.kindred.auth.mail.PasswordLinks;
import dev.kindred.auth.service.ServiceTokens;
import dev.kindred.auth.signin.DemoAdministrator;
import dev.kindred.auth.signin.IdTokens;
import dev.kindred.auth.signin.Proofs;
import dev.kindred.auth.signin.ProviderSignIns;
import dev.kindred.auth.signin.Sessions;
import dev.kindred.auth.signin.SignIns;
import dev.kindred.auth.token.Grants;
import dev.kindred.auth.token.Tickets;
import dev.kindred.auth.token.UserTokens;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AccountCalls;
import dev.kindred.shared.auth.AdminCalls;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.DigestCalls;
import dev.kindred.shared.auth.ImportCalls;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.auth.SignInCalls;
import dev.kindred.shared.auth.SignInCalls.Methods;
import dev.kindred.shared.auth.TokenCalls;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Service;
import dev.kindred.shared.startup.Settings;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Wires the auth service together: which part answers which question, and what recurs. */
public final class AuthService implements Service {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private static final Duration KEY_POLL = Duration.ofSeconds(5);

    private final AuthSettings settings;
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private @Nullable DemoAdministrator demo;
    private @Nullable AuthComponents running;

    public AuthService(Settings settings, NodeSettings node) {
        this.settings = AuthSettings.read(settings, node);
    }

    @Override
    public Role role() {
        return Role.AUTH;
    }

    @Override
    public void start(Node node) {
        Database database = node.database(role());
        database.migrate();
        AuthComponents parts = new AuthComponents(node, settings, database);
        stops.push(parts.passwords::close);
        stops.push(() -> parts.log.flush().await());
        demo = node.settings().demo() ? new DemoAdministrator(parts.accounts, parts.links) : null;

        AuthVerticle verticle = new AuthVerticle(node.bus());
        serveTokens(verticle, node, parts);
        serveKeys(verticle, parts);
        serveAccounts(verticle, parts);
        serveImports(verticle, node, database, parts);
        serveSignIns(verticle, parts);
        serveMail(verticle, node, parts);
        verticle.repeat(SECOND, parts.log::flush);
        verticle.repeat(
                settings.cleanupInterval(),
                new Housekeeping(parts.sql, settings.auditRetention(), node.clock())::clean);
        parts.revocations.poll().otherwiseEmpty().await();
        parts.keyRing.reload().await();
        running = parts;
        String deployment = node.vertx().deployVerticle(verticle).await();
        stops.push(() -> node.vertx().undeploy(deployment).await());
    }

    /** Whether this is a running demo whose administrator has been made already. Blocks. */
    public boolean hasDemoAdministrator() {
        return demo != null && demo.find().await().isPresent();
    }

    /** In a running demo, makes its administrator if need be, and gives the path of a link that signs in once. Blocks. */
    public Optional<String> demoSignInPath() {
        return demo == null ? Optional.empty() : demo.signInPath().await();
    }

    /** In a running demo, the browser key of its shop. Blocks. */
    @Internal
    public Optional<String> demoShopKey() {
        return demo == null || running == null
                ? Optional.empty()
                : Optional.of(running.keys.demoKey(running.secrets).await());
    }

    /** Whether the service runs, and no active account has the role admin. Blocks. */
    @Internal
    public boolean lacksAdministrator() {
        return running != null && !running.accounts.hasAdministrator().await();
    }

    private void serveKeys(AuthVerticle verticle, AuthComponents parts) {
        verticle.answerAboutKeys(KeyCalls.CREATE, parts.keys::create);
        verticle.answerAboutKeys(KeyCalls.LIST, parts.keys::list);
        verticle.answer(KeyCalls.EDIT, parts.keys::edit);
        verticle.answerAboutKeys(KeyCalls.REVOKE, parts.keys::revoke);
        verticle.answerAboutKeys(KeyCalls.ORIGINS, nothing -> Future.succeededFuture(parts.keyRing.origins()));
        verticle.answer(KeyCalls.NEW_VISITOR, parts.visitors::create);
        verticle.answer(KeyCalls.NEW_VERIFIED_VISITOR, parts.visitors::createVerified);
        verticle.answerAboutKeys(KeyCalls.REFRESH_VISITOR, parts.visitors::refresh);
        verticle.answerAboutKeys(KeyCalls.NAME_VISITOR, parts.visitors::name);
        verticle.repeat(KEY_POLL, parts.keyRing::reload);
    }

    private void serveTokens(AuthVerticle verticle, Node node, AuthComponents parts) {
        ServiceTokens services = new ServiceTokens(node, settings.serviceTokens(), parts.limiter, parts.audit);
        UserTokens users = new UserTokens(parts.sql, parts.jwts, parts.revocations, node.clock());
        Tickets tickets = new Tickets(parts.seals, node.clock());
        Verifier verifier = new Verifier(services, users, tickets, parts);
        verticle.answer(KeyCalls.withFilters(KeyCalls.VERIFY), verifier::verify);
        verticle.answer(KeyCalls.withFilters(AuthCalls.RENEW), renewal -> Verifier.renew(renewal, verifier::verify));
        verticle.answer(AuthCalls.VERIFY, verifier::verifyUnfiltered);
        verticle.answer(KeyCalls.VERIFY, verifier::verifyUnfiltered);
        verticle.answer(AuthCalls.RENEW, renewal -> Verifier.renew(renewal, verifier::verifyUnfiltered));
        verticle.answer(DigestCalls.CONFIRM, question -> Future.succeededFuture(users.confirm(question)));
        verticle.answer(TokenCalls.DELEGATE, parts.issuer::delegate);
        verticle.answer(TokenCalls.TICKET, tickets::issue);
        verticle.answer(TokenCalls.LOG_OUT, parts.logouts::logOut);
        verticle.answer(TokenCalls.LOG_OUT_ALL, parts.logouts::logOutAll);
        verticle.answer(TokenCalls.KEYS, nothing -> Future.succeededFuture(parts.jwts.publicKeys()));
        verticle.answer(TokenCalls.JWKS, nothing -> Future.succeededFuture(parts.jwts.jwks()));
        verticle.repeat(SECOND, services::reload);
        verticle.repeat(SECOND, parts.revocations::poll);
        verticle.repeat(
                MINUTE, () -> node.vertx().executeBlocking(Executors.callable(parts.revocations::forgetExpired)));
    }

    private void serveAccounts(AuthVerticle verticle, AuthComponents parts) {
        SelfService self = new SelfService(
                settings.signUp(),
                parts.accounts,
                parts.changes,
                parts.passwords,
                parts.checks,
                parts.limiter,
                parts.audit);
        Administration administration = new Administration(parts.accounts, parts.changes, parts.passwords, parts.audit);
        verticle.answer(AccountCalls.SIGN_UP, self::signUp);
        verticle.answer(AccountCalls.CHANGE_PASSWORD, self::changePassword);
        verticle.answer(AccountCalls.CREATE, administration::create);
        verticle.answer(AccountCalls.SET_PASSWORD, administration::setPassword);
        verticle.answer(AccountCalls.FIND, administration::find);
        verticle.answer(AccountCalls.LIST, parts.accounts::list);
        verticle.answer(AccountCalls.AMEND, administration::amend);
        verticle.answer(AccountCalls.DELETE, administration::delete);
        verticle.answer(AccountCalls.EVENTS, parts.log::list);
        verticle.answer(
                AccountCalls.SEARCH_EVENTS,
                search -> parts.log.search(search.query(), search.person(), emailKey(search.person())));
        verticle.answer(AdminCalls.EDIT, administration::edit);
        verticle.answer(AdminCalls.RESTORE, administration::restore);
        verticle.answer(AdminCalls.PASSWORD_LINK, new PasswordLinks(parts.accounts, parts.links, parts.audit)::handOut);
        verticle.answer(
                AdminCalls.LOG, asked -> parts.log.read(asked.query(), asked.person(), emailKey(asked.person())));
    }

    private static @Nullable String emailKey(@Nullable String person) {
        return Optional.ofNullable(person).flatMap(Email::parse).map(Email::key).orElse(null);
    }

    private void serveImports(AuthVerticle verticle, Node node, Database database, AuthComponents parts) {
        AccountStaging staging = new AccountStaging(parts.sql, node.clock());
        ImportCommits commits = new ImportCommits(database, parts.audit);
        stops.push(commits::close);
        verticle.answer(ImportCalls.STAGE, staging::stage);
        verticle.answer(ImportCalls.COMMIT, commits::commit);
        verticle.answer(ImportCalls.DISCARD, staging::discard);
    }

    private void serveSignIns(AuthVerticle verticle, AuthComponents parts) {
        Proofs proofs = new Proofs(parts.checks, parts.links, parts.codes, parts.changes, parts.limiter, parts.audit);
        Sessions sessions = new Sessions(
                parts.issuer,
                parts.logouts,
                new Grants(parts.sql),
                parts.accounts,
                parts.providers,
                parts.audit,
                Optional.of(new IdTokens(parts.sql, parts.secrets)));
        SignIns signIns = new SignIns(proofs, parts.issuer, sessions, parts.accounts, parts.limiter, parts.audit);
        ProviderSignIns oidc = new ProviderSignIns(
                parts.providers, parts.outsiders, sessions, parts.seals, parts.limiter, parts.audit);
        Methods methods = new Methods(settings.signUp(), parts.mailer.isAvailable(), parts.providers.names());
        verticle.answer(SignInCalls.LOG_IN, signIns::logIn);
        verticle.answer(TokenCalls.REFRESH, signIns::refresh);
        verticle.answer(SignInCalls.OPEN_SESSION, signIns::openSession);
        verticle.answer(SignInCalls.SESSION, sessions::describe);
        verticle.answer(SignInCalls.START_OIDC, oidc::start);
        verticle.answer(SignInCalls.FINISH_OIDC, oidc::finish);
        verticle.answer(SignInCalls.METHODS, nothing -> Future.succeededFuture(methods));
    }

    private void serveMail(AuthVerticle verticle, Node node, AuthComponents parts) {
        MailRequests requests = new MailRequests(
                settings.mail(), parts.mailer, parts.accounts, parts.links, parts.codes, parts.limiter, node.metrics());
        Confirmations confirmations = new Confirmations(
                parts.links, parts.accounts, parts.changes, parts.passwords, parts.limiter, parts.audit);
        verticle.answer(SignInCalls.SEND_MAIL, requests::accept);
        verticle.answer(SignInCalls.VERIFY_EMAIL, confirmations::verifyEmail);
        verticle.answer(SignInCalls.RESET_PASSWORD, confirmations::resetPassword);
    }

    @Override
    public void stop() {
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }
}
