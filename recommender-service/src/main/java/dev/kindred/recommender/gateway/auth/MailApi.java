package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.auth.SignInCalls;
import dev.kindred.shared.auth.SignInCalls.EmailVerification;
import dev.kindred.shared.auth.SignInCalls.MailKind;
import dev.kindred.shared.auth.SignInCalls.MailRequest;
import dev.kindred.shared.auth.SignInCalls.PasswordReset;
import dev.kindred.shared.auth.SignInCalls.Proof;
import dev.kindred.shared.auth.SignInCalls.SignIn;
import dev.kindred.shared.bus.Bus;
import io.vertx.core.Future;
import java.util.List;

/** The four flows that go by mail: each is asked for, and then confirmed with what the mail held. */
final class MailApi implements Api {
    private record Address(String email) {}

    private record Token(String token) {}

    private record TokenAndPassword(String token, String newPassword) {}

    private record EmailAndCode(String email, String code) {}

    private record Accepted(String detail) {}

    private static final Accepted ACCEPTED = new Accepted("if this address has an account, a mail is on its way");

    private final Bus bus;
    private final Authenticator authenticator;

    MailApi(Bus bus, Authenticator authenticator) {
        this.bus = bus;
        this.authenticator = authenticator;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.post("/auth/verify-email", Policy.OPEN, request -> send(MailKind.VERIFY_EMAIL, request)),
                Route.post("/auth/verify-email/confirm", Policy.OPEN, this::verifyEmail),
                Route.post("/auth/password-reset", Policy.OPEN, request -> send(MailKind.PASSWORD_RESET, request)),
                Route.post("/auth/password-reset/confirm", Policy.OPEN, this::resetPassword),
                Route.post("/auth/magic-link", Policy.OPEN, request -> send(MailKind.MAGIC_LINK, request)),
                Route.post("/auth/magic-link/confirm", Policy.OPEN, this::redeemLink),
                Route.post("/auth/otp", Policy.OPEN, request -> send(MailKind.OTP, request)),
                Route.post("/auth/otp/confirm", Policy.OPEN, this::redeemCode));
    }

    @Override
    public String description() {
        return "auth-mail";
    }

    private Future<Reply> send(MailKind kind, Request request) {
        return Bodies.read(request, Address.class)
                .compose(given -> bus.ask(
                        SignInCalls.SEND_MAIL, new MailRequest(kind, given.email(), authenticator.client(request))))
                .map(sent -> Reply.json(202, ACCEPTED));
    }

    private Future<Reply> verifyEmail(Request request) {
        return Bodies.read(request, Token.class)
                .map(given -> new EmailVerification(given.token(), authenticator.client(request)))
                .compose(verification -> bus.ask(SignInCalls.VERIFY_EMAIL, verification))
                .map(Reply.NO_CONTENT);
    }

    private Future<Reply> resetPassword(Request request) {
        return Bodies.read(request, TokenAndPassword.class)
                .map(given -> new PasswordReset(given.token(), given.newPassword(), authenticator.client(request)))
                .compose(reset -> bus.ask(SignInCalls.RESET_PASSWORD, reset))
                .map(Reply.NO_CONTENT);
    }

    private Future<Reply> redeemLink(Request request) {
        return Bodies.read(request, Token.class).compose(given -> logIn(Proof.ofLink(given.token()), request));
    }

    private Future<Reply> redeemCode(Request request) {
        return Bodies.read(request, EmailAndCode.class)
                .compose(given -> logIn(Proof.ofCode(given.email(), given.code()), request));
    }

    private Future<Reply> logIn(Proof proof, Request request) {
        return bus.ask(SignInCalls.LOG_IN, new SignIn(proof, authenticator.client(request), null))
                .map(Replies::confidential);
    }
}
