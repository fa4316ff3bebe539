package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.AccountCalls;
import dev.kindred.shared.auth.AccountCalls.AccountQuery;
import dev.kindred.shared.auth.AccountCalls.Amendment;
import dev.kindred.shared.auth.AccountCalls.Creation;
import dev.kindred.shared.auth.AccountCalls.EmailAndPassword;
import dev.kindred.shared.auth.AccountCalls.EventQuery;
import dev.kindred.shared.auth.AccountCalls.NewAccount;
import dev.kindred.shared.auth.AccountCalls.PasswordChange;
import dev.kindred.shared.auth.AccountCalls.PasswordOverride;
import dev.kindred.shared.auth.AccountCalls.SignUp;
import dev.kindred.shared.auth.AdminCalls;
import dev.kindred.shared.auth.AdminCalls.AccountEdit;
import dev.kindred.shared.auth.AdminCalls.Edit;
import dev.kindred.shared.auth.AdminCalls.LogQuery;
import dev.kindred.shared.auth.AdminCalls.Restoration;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.startup.PublicAddress;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Accounts, as their owners and administrators see them, and the audit log. */
final class AccountsApi implements Api {
    private static final int CREATED = 201;
    private static final int PAGE = 100;

    private record Passwords(String currentPassword, String newPassword) {}

    private record Address(String email) {}

    private record Link(String url, Instant expiresAt) {}

    private final Bus bus;
    private final Authenticator authenticator;
    private final PublicAddress address;

    AccountsApi(Bus bus, Authenticator authenticator, PublicAddress address) {
        this.bus = bus;
        this.authenticator = authenticator;
        this.address = address;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.post("/auth/signup", Policy.OPEN, this::signUp),
                Route.get("/auth/me", Policy.AUTHENTICATED, this::me),
                Route.post("/auth/password", Policy.USER, this::changePassword),
                Route.get("/auth/accounts", Policy.ADMIN, this::list).taking("q", "role", "active", "limit", "cursor"),
                Route.post("/auth/accounts", Policy.PRIVILEGED, this::create),
                Route.get("/auth/accounts/{user_id}", Policy.ADMIN, this::show),
                Route.patch("/auth/accounts/{user_id}", Policy.ADMIN, this::amend),
                Route.delete("/auth/accounts/{user_id}", Policy.ADMIN, this::delete),
                Route.post("/auth/accounts/{user_id}/password-link", Policy.ADMIN, this::passwordLink),
                Route.post("/auth/administrators", Policy.PRIVILEGED, this::restore),
                Route.post("/auth/set-password", Policy.PRIVILEGED, this::setPassword),
                Route.get("/auth/events", Policy.ADMIN, this::events)
                        .taking("q", "type", "user_id", "limit", "cursor"));
    }

    @Override
    public String description() {
        return "auth-accounts";
    }

    private Future<Reply> signUp(Request request) {
        return Bodies.read(request, EmailAndPassword.class)
                .compose(given -> bus.ask(AccountCalls.SIGN_UP, new SignUp(given, authenticator.client(request))))
                .map(account -> Replies.confidential(CREATED, account));
    }

    private Future<Reply> me(Request request) {
        Identity caller = request.identity();
        if (caller.isService()) {
            return Future.succeededFuture(Replies.confidential(Me.service(caller)));
        }
        return bus.ask(AccountCalls.FIND, new ForUser(caller.name(), authenticator.caller(request)))
                .map(found -> Replies.confidential(Me.user(caller, found.account())));
    }

    private Future<Reply> changePassword(Request request) {
        return Bodies.read(request, Passwords.class)
                .map(given ->
                        new PasswordChange(given.currentPassword(), given.newPassword(), authenticator.caller(request)))
                .compose(change -> bus.ask(AccountCalls.CHANGE_PASSWORD, change))
                .map(Reply.NO_CONTENT);
    }

    private Future<Reply> list(Request request) {
        Parameters query = request.query();
        AccountQuery question = new AccountQuery(
                query.text("q").orElse(null),
                query.text("role").orElse(null),
                query.parsed("active", Values::flag).orElse(null),
                query.text("cursor").orElse(null),
                query.limit(PAGE));
        return bus.ask(AccountCalls.LIST, question).map(Replies::confidential);
    }

    private Future<Reply> create(Request request) {
        return Bodies.read(request, NewAccount.class)
                .compose(given -> bus.ask(AccountCalls.CREATE, new Creation(given, authenticator.caller(request))))
                .map(account -> Replies.confidential(CREATED, account));
    }

    private Future<Reply> show(Request request) {
        ForUser subject = subject(request);
        return bus.ask(AccountCalls.FIND, subject)
                .map(found -> Optional.ofNullable(found.account())
                        .orElseThrow(() -> AccountCalls.unknownAccount(subject.userId())))
                .map(Replies::confidential);
    }

    private Future<Reply> amend(Request request) {
        ForUser subject = subject(request);
        return Bodies.read(request, AccountEdit.class)
                .compose(given -> given.namesSingleRoles()
                        ? bus.ask(AdminCalls.EDIT, new Edit(subject.userId(), given, subject.caller()))
                        : bus.ask(
                                AccountCalls.AMEND,
                                new Amendment(subject.userId(), given.patch(given.roles()), subject.caller())))
                .map(Replies::confidential);
    }

    private Future<Reply> delete(Request request) {
        return bus.ask(AccountCalls.DELETE, subject(request)).map(Reply.NO_CONTENT);
    }

    private Future<Reply> passwordLink(Request request) {
        return bus.ask(AdminCalls.PASSWORD_LINK, subject(request))
                .map(link ->
                        new Link(address.link(link.path()).orElse(address.prefix() + link.path()), link.expiresAt()))
                .map(Replies::confidential);
    }

    private Future<Reply> restore(Request request) {
        return Bodies.read(request, Address.class)
                .compose(given ->
                        bus.ask(AdminCalls.RESTORE, new Restoration(given.email(), authenticator.caller(request))))
                .map(Replies::confidential);
    }

    private Future<Reply> setPassword(Request request) {
        return Bodies.read(request, EmailAndPassword.class)
                .compose(given ->
                        bus.ask(AccountCalls.SET_PASSWORD, new PasswordOverride(given, authenticator.caller(request))))
                .map(Replies::confidential);
    }

    private Future<Reply> events(Request request) {
        Parameters query = request.query();
        EventQuery question = new EventQuery(
                query.choice("type", AuthEvent.Type.class).orElse(null),
                query.text("user_id").orElse(null),
                query.text("cursor").orElse(null),
                query.limit(PAGE));
        Optional<String> person = query.text("q").filter(text -> !text.isBlank());
        if (bus.isAnswered(AdminCalls.LOG)) {
            return bus.ask(AdminCalls.LOG, new LogQuery(question, person.orElse(null)))
                    .map(Replies::confidential);
        }
        // In a rolling update, every auth instance may still be of release 1.1.
        return person.map(name -> bus.ask(AccountCalls.SEARCH_EVENTS, new AccountCalls.EventSearch(question, name)))
                .orElseGet(() -> bus.ask(AccountCalls.EVENTS, question))
                .map(Replies::confidential);
    }

    private ForUser subject(Request request) {
        return new ForUser(request.path("user_id"), authenticator.caller(request));
    }
}
