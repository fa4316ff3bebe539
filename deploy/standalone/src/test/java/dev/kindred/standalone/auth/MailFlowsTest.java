package dev.kindred.standalone.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.junit5.GreenMailExtension;
import com.icegreen.greenmail.util.ServerSetupTest;
import dev.kindred.auth.AuthService;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MailFlowsTest {
    @RegisterExtension
    static final GreenMailExtension SMTP =
            new GreenMailExtension(ServerSetupTest.SMTP.dynamicPort()).withPerMethodLifecycle(false);

    private static final String NEW_SECRET = "another long secret";

    private static TestServer server;

    @BeforeAll
    static void start() {
        SMTP.setUser("kindred@shop.example", "kindred", "p@ss word");
        server = AccountHolder.lenientServer()
                .with(
                        "SMTP_URL",
                        "smtp://kindred:p%40ss%20word@127.0.0.1:"
                                + SMTP.getSmtp().getPort())
                .with("PUBLIC_URL", "https://shop.example/kindred")
                .with("RATE_LIMIT_OTP_GUESSES", "8/day")
                .start();
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    private static Response ask(String flow, String email) {
        return server.anonymous()
                .header("X-Forwarded-Host", "other.example")
                .post("/auth/" + flow, Map.of("email", email))
                .expect(202);
    }

    /** The link's token, or the code, in the mail that this asks for. */
    private static String mailed(String flow, AccountHolder member) throws Exception {
        SMTP.purgeEmailFromAllMailboxes();
        ask(flow, member.email().toUpperCase(Locale.ROOT));
        String pattern = flow.equals("otp")
                ? "\\b(\\d{6})\\b"
                : "https://shop\\.example/kindred/console/#/" + flow + "\\?token=(\\S+)";
        Matcher secret = Pattern.compile(pattern).matcher(onlyMailTo(member));
        assertThat(secret.find()).isTrue();
        return secret.group(1);
    }

    private static String onlyMailTo(AccountHolder member) throws IOException, MessagingException {
        await().atMost(Duration.ofMinutes(1)).until(() -> SMTP.getReceivedMessages().length > 0);
        assertThat(SMTP.getReceivedMessages()).hasSize(1);
        MimeMessage mail = SMTP.getReceivedMessages()[0];
        assertThat(mail.getHeader("To")).containsExactly(member.email());
        assertThat(mail.getHeader("From")).containsExactly("kindred@shop.example");
        return (String) mail.getContent();
    }

    private static Response confirm(String flow, String token) {
        return server.anonymous().post("/auth/" + flow + "/confirm", Map.of("token", token));
    }

    private static Response reset(String token, String password) {
        return server.anonymous()
                .post("/auth/password-reset/confirm", Map.of("token", token, "new_password", password));
    }

    private static Response enter(String email, String code) {
        return server.anonymous().post("/auth/otp/confirm", Map.of("email", email, "code", code));
    }

    private static AccountHolder signUp() {
        String email = AccountHolder.newEmail();
        Response made =
                server.anonymous().post("/auth/signup", Map.of("email", email, "password", AccountHolder.PASSWORD));
        return new AccountHolder(server, made.json().get("user_id").asText(), email);
    }

    private static Response signInBy(String flow, AccountHolder member) throws Exception {
        String secret = mailed(flow, member);
        return flow.equals("otp") ? enter(member.email(), secret) : confirm(flow, secret);
    }

    @Test
    void aLinkVerifiesTheAddressOnce() throws Exception {
        AccountHolder member = AccountHolder.of(server);
        String token = mailed("verify-email", member);

        confirm("verify-email", token).expect(204);

        assertThat(member.client()
                        .get("/auth/me")
                        .json()
                        .at("/account/verified")
                        .asBoolean())
                .isTrue();
        confirm("verify-email", token).expectProblem(401, "token_revoked");
    }

    @Test
    void aResetSurvivesAWeakPasswordAndThenEndsAllTokensLinksAndTheLock() throws Exception {
        AccountHolder member = AccountHolder.of(server);
        Client signedIn = member.client();
        String magic = mailed("magic-link", member);
        String token = mailed("password-reset", member);
        IntStream.range(0, 5).forEach(i -> member.logIn("wrong").expect(401));

        reset(token, "password").expectProblem(400, "weak_password");
        assertThat(Probes.atOnce(3, i -> reset(token, NEW_SECRET)))
                .map(Response::status)
                .containsExactlyInAnyOrder(204, 401, 401);

        signedIn.get("/auth/me").expectProblem(401, "token_revoked");
        confirm("magic-link", magic).expectProblem(401, "token_revoked");
        assertThat(member.logIn(NEW_SECRET).json().at("/user/verified").asBoolean())
                .isTrue();
    }

    @Test
    void aMagicLinkSignsInOnceByEitherRouteEvenInARace() throws Exception {
        AccountHolder member = AccountHolder.of(server);
        String token = mailed("magic-link", member);

        List<Response> raced = Probes.atOnce(
                4,
                i -> i % 2 == 0
                        ? confirm("magic-link", token)
                        : server.anonymous().post("/auth/session", Map.of("token", token)));

        assertThat(raced).map(Response::status).containsExactlyInAnyOrder(200, 401, 401, 401);
        assertThat(confirm("magic-link", mailed("magic-link", member))
                        .json()
                        .at("/user/user_id")
                        .asText())
                .isEqualTo(member.userId());
    }

    @Test
    void aLinkServesOnePurposeForALimitedTimeAndNotAfterDeactivation() throws Exception {
        AccountHolder member = AccountHolder.of(server);
        String verification = mailed("verify-email", member);
        String magic = mailed("magic-link", member);

        confirm("magic-link", verification).expectProblem(401, "token_invalid");
        reset(magic, NEW_SECRET).expectProblem(401, "token_invalid");
        server.bearer(magic).get("/auth/me").expectProblem(401, "token_invalid");
        server.clock().advance(Duration.ofMinutes(10));
        confirm("magic-link", magic).expectProblem(401, "token_expired");
        AccountHolder.admin(server)
                .patch(member.accountPath(), Map.of("active", false))
                .expect(200);
        confirm("verify-email", verification).expectProblem(401, "token_revoked");
    }

    @ParameterizedTest
    @ValueSource(strings = {"magic-link", "otp"})
    void theOwnerOfAnAddressTakesItBackFromWhoeverSignedUpWithIt(String flow) throws Exception {
        AccountHolder squatter = signUp();
        Client token = squatter.client();
        token.get("/auth/me").expect(200);

        JsonNode owner = signInBy(flow, squatter).json();

        token.get("/auth/me").expectProblem(401, "token_revoked");
        squatter.logIn(AccountHolder.PASSWORD).expect(401);
        assertThat(owner.at("/user/verified").asBoolean()).isTrue();
        server.bearer(owner.get("access_token").asText()).get("/auth/me").expect(200);
    }

    @Test
    void verifiedAccountsAndThoseThatAnOperatorMadeKeepTheirPasswords() throws Exception {
        AccountHolder verified = signUp();
        confirm("verify-email", mailed("verify-email", verified)).expect(204);

        for (AccountHolder member : List.of(verified, AccountHolder.of(server))) {
            signInBy("magic-link", member).expect(200);
            member.logIn(AccountHolder.PASSWORD).expect(200);
        }
    }

    @Test
    void aCodeSignsInOnceWithinItsTime() throws Exception {
        AccountHolder member = AccountHolder.of(server);
        String code = mailed("otp", member);

        enter(AccountHolder.of(server).email(), code).expectProblem(401, "code_invalid");
        enter(member.email(), "x").expectProblem(401, "code_invalid");
        enter(member.email(), code.substring(0, 3) + " " + code.substring(3)).expect(200);
        enter(member.email(), code).expectProblem(401, "code_invalid");

        String late = mailed("otp", member);
        server.clock().advance(Duration.ofMinutes(10));
        enter(member.email(), late).expectProblem(401, "code_invalid");
    }

    @Test
    void aCodeDiesAfterThreeWrongGuessesAndNewCodesDoNotBuyEndlessGuesses() throws Exception {
        AccountHolder member = AccountHolder.of(server);
        for (int round = 0; round < 2; round++) {
            String code = mailed("otp", member);
            Probes.atOnce(3, i -> enter(member.email(), "wrong" + i).expect(401));
            enter(member.email(), code).expectProblem(401, "code_invalid");
        }

        enter(member.email(), mailed("otp", member)).expectProblem(429, "rate_limited");
    }

    @ParameterizedTest
    @ValueSource(strings = {"verify-email", "password-reset", "magic-link", "otp"})
    void theAnswerIsTheSameWithOrWithoutAnAccount(String flow) throws Exception {
        AccountHolder member = AccountHolder.of(server);
        AccountHolder inactive = AccountHolder.of(server);
        AccountHolder.admin(server)
                .patch(inactive.accountPath(), Map.of("active", false))
                .expect(200);
        SMTP.purgeEmailFromAllMailboxes();

        assertThat(Stream.of(AccountHolder.newEmail(), inactive.email(), member.email())
                        .map(email -> ask(flow, email).text())
                        .distinct())
                .hasSize(1);
        assertThat(onlyMailTo(member)).contains("once");
    }

    @Test
    void aDemoPrintsItsMailAndHasALinkThatSignsItsAdministratorInOnce() throws IOException {
        PrintStream terminal = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        assertThat(server.kindred().service(AuthService.class).orElseThrow().demoSignInPath())
                .isEmpty();
        try (TestServer demo = AccountHolder.lenientServer().start()) {
            // With data of its own, it skips loading the demo's.
            Shop.like(demo.service(), "7", "an item");
            demo.with("DEMO", "true").restart();
            String path = demo.kindred()
                    .service(AuthService.class)
                    .orElseThrow()
                    .demoSignInPath()
                    .orElseThrow();
            Map<String, String> link = Map.of("token", path.replace("/console/#/magic-link?token=", ""));

            JsonNode session = demo.anonymous().post("/auth/session", link).json();
            assertThat(session.at("/roles/0").asText()).isEqualTo("admin");
            assertThat(session.at("/account/has_password").asBoolean()).isFalse();
            demo.anonymous().post("/auth/session", link).expectProblem(401, "token_revoked");

            System.setOut(new PrintStream(printed, true, UTF_8));
            demo.anonymous()
                    .post(
                            "/auth/password-reset",
                            Map.of("email", AccountHolder.of(demo).email()))
                    .expect(202);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> printed.toString(UTF_8).contains("/console/#/password-reset?token="));
        } finally {
            System.setOut(terminal);
        }
    }
}
