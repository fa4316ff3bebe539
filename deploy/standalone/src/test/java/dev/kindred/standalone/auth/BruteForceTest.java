package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default limits. Each test calls from addresses of its own, through the trusted proxy that loopback plays. */
class BruteForceTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer()
            .with("ARGON2_MEMORY", "64KiB")
            .with("TRUSTED_PROXIES", "127.0.0.0/8")
            .with("SECRETS", "one-secret-for-both-instances-0123456789");

    private static final AtomicInteger ADDRESSES = new AtomicInteger();

    private static Client stranger() {
        return from(SERVER, "2001:db8:" + ADDRESSES.incrementAndGet() + "::1");
    }

    private static Client from(TestServer server, String address) {
        return server.anonymous().header("X-Forwarded-For", address);
    }

    private static Response logIn(Client client, String email, String password) {
        return client.post("/auth/login", Map.of("email", email, "password", password));
    }

    private static void fail(AccountHolder member, int times) {
        for (int i = 0; i < times; i++) {
            SERVER.clock().advance(Duration.ofSeconds(15));
            logIn(stranger(), member.email(), "wrong").expectProblem(401, "invalid_credentials");
        }
        SERVER.clock().advance(Duration.ofSeconds(15));
    }

    private static int retryAfter(Response response) {
        return Integer.parseInt(response.header("Retry-After"));
    }

    @Test
    void theWindowSlides() {
        Client client = stranger();
        Supplier<Response> signUp = () -> client.post(
                "/auth/signup", Map.of("email", AccountHolder.newEmail(), "password", AccountHolder.PASSWORD));
        signUp.get().expect(201);
        SERVER.clock().advance(Duration.ofSeconds(30));
        signUp.get().expect(201);
        signUp.get().expect(201);

        int wait = retryAfter(signUp.get().expectProblem(429, "rate_limited", "address"));
        assertThat(wait).isBetween(1, 30);
        SERVER.clock().advance(Duration.ofSeconds(wait));
        signUp.get().expect(201);
        signUp.get().expect(429);
    }

    @Test
    void anEmailIsLimitedFromAllAddressesAndByEveryRoute() {
        AccountHolder member = AccountHolder.of(SERVER);

        assertThat(Probes.atOnce(8, i -> logIn(stranger(), member.email(), AccountHolder.PASSWORD)))
                .filteredOn(response -> response.status() == 200)
                .hasSize(5);
        logIn(stranger(), member.email().toUpperCase(Locale.ROOT), AccountHolder.PASSWORD)
                .expectProblem(429, "rate_limited", "email");
        member.openSession(stranger()).expect(429);

        Client admin = SERVER.bearer(
                logIn(stranger(), AccountHolder.of(SERVER, "admin").email(), AccountHolder.PASSWORD)
                        .json()
                        .get("access_token")
                        .asText());
        assertThat(Probes.each(admin.get("/auth/events?type=rate_limit_exceeded"), "email"))
                .contains(member.email());
    }

    @ParameterizedTest
    @CsvSource({
        "refresh, refresh_token, 30",
        "session, token, 10",
        "magic-link/confirm, token, 5",
        "verify-email/confirm, token, 5"
    })
    void eachRouteHasALimitOfItsOwnThatAForgedHeaderDoesNotEscape(String route, String field, int limit) {
        for (int i = 0; i <= limit; i++) {
            from(SERVER, "192.0.2." + i + ", 198.51.100.1")
                    .post("/auth/" + route, Map.of(field, "wrong"))
                    .expect(i < limit ? 401 : 429);
        }
        stranger().post("/auth/" + route, Map.of(field, "wrong")).expect(401);
    }

    @Test
    void fiveFailuresLockAnEmailForTenMinutesBeforeAnyHashingAndThroughARestart() {
        AccountHolder member = AccountHolder.of(SERVER);
        AccountHolder unknown = new AccountHolder(SERVER, "", AccountHolder.newEmail());
        fail(unknown, 5);
        fail(member, 5);
        SERVER.restart();

        logIn(stranger(), unknown.email(), AccountHolder.PASSWORD).expectProblem(429, "account_locked");
        int wait = retryAfter(
                logIn(stranger(), member.email(), AccountHolder.PASSWORD).expectProblem(429, "account_locked"));

        assertThat(wait).isBetween(400, 585);
        assertThat(Shop.metric(SERVER.service(), "kindred_auth_password_hashes_total"))
                .isZero();
        SERVER.clock().advance(Duration.ofSeconds(wait));
        fail(member, 1);
        logIn(stranger(), member.email(), AccountHolder.PASSWORD).expect(200);
    }

    @Test
    void aSuccessOrFiveMinutesResetTheCountAndANewPasswordLiftsTheLock() {
        AccountHolder member = AccountHolder.of(SERVER);
        fail(member, 4);
        logIn(stranger(), member.email(), AccountHolder.PASSWORD).expect(200);
        fail(member, 4);
        SERVER.clock().advance(Duration.ofMinutes(5));
        fail(member, 5);

        logIn(stranger(), member.email(), AccountHolder.PASSWORD).expect(429);
        SERVER.service()
                .post("/auth/set-password", Map.of("email", member.email(), "password", AccountHolder.PASSWORD))
                .expect(200);
        SERVER.clock().advance(Duration.ofMinutes(1));
        logIn(stranger(), member.email(), AccountHolder.PASSWORD).expect(200);
    }

    @Test
    void wrongServiceTokensAreThrottledWhileRightAndMissingOnesAreNot() {
        Client shared = stranger();
        for (int i = 0; i < 25; i++) {
            shared.get("/auth/me").expectProblem(401, "missing_credentials");
        }
        for (int i = 0; i <= 20; i++) {
            shared.header("Authorization", "Bearer guess-" + i).get("/auth/me").expect(i < 20 ? 401 : 429);
        }

        shared.header("Authorization", "Bearer " + TestServer.SERVICE_TOKEN)
                .header("X-Service-Name", "neighbour")
                .get("/auth/me")
                .expect(200);
    }

    @Test
    void twoInstancesShareOneLimit() throws IOException {
        try (TestServer one = new TestServer()
                        .with("RATE_LIMIT_REFRESH", "3/hour")
                        .with("SIGNUP", "false")
                        .start();
                TestServer two = new TestServer()
                        .with("RATE_LIMIT_REFRESH", "3/hour")
                        .with("DATABASE_URL", one.databaseUrl())
                        .start()) {
            // No proxy is trusted here, so the header counts for nothing.
            List<Response> tried = Probes.atOnce(
                    6,
                    i -> from(i % 2 == 0 ? one : two, "192.0.2." + i)
                            .post("/auth/refresh", Map.of("refresh_token", "wrong")));

            assertThat(tried).map(Response::status).containsExactlyInAnyOrder(401, 401, 401, 429, 429, 429);
            one.anonymous()
                    .post("/auth/signup", Map.of("email", AccountHolder.newEmail(), "password", AccountHolder.PASSWORD))
                    .expectProblem(403, "signup_disabled");
        }
    }
}
