package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for users' tokens whichever form they have. */
@ParameterizedClass
@ValueSource(strings = {"jwt", "opaque"})
class TokenBackendsTest {
    private static TestServer server;

    private final String backend;

    TokenBackendsTest(String backend) {
        this.backend = backend;
    }

    @BeforeParameterizedClassInvocation
    static void start(String backend) {
        server = AccountHolder.lenientServer()
                .with("TOKEN_BACKEND", backend)
                .with("AUTH_CLEANUP_INTERVAL", "200ms")
                .start();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        server.close();
    }

    private static JsonNode signIn(AccountHolder member) {
        return member.logIn(AccountHolder.PASSWORD).json();
    }

    private static Response refresh(JsonNode pair) {
        return server.anonymous()
                .post(
                        "/auth/refresh",
                        Map.of("refresh_token", pair.get("refresh_token").asText()));
    }

    private static Client holder(JsonNode pair) {
        return server.bearer(pair.get("access_token").asText());
    }

    @Test
    void accessLastsFifteenMinutesAndRefreshSevenDays() {
        AccountHolder member = AccountHolder.of(server);
        JsonNode pair = signIn(member);
        JsonNode unused = signIn(member);
        assertThat(pair.get("expires_in").asInt()).isEqualTo(900);
        assertThat(pair.get("access_token").asText()).startsWith(backend.equals("jwt") ? "eyJ" : "kat_");

        server.clock().advance(Duration.ofMinutes(13));
        holder(pair).get("/auth/me").expect(200);
        server.clock().advance(Duration.ofMinutes(2));
        holder(pair).get("/auth/me").expectProblem(401, "token_expired");

        server.clock().advance(Duration.ofDays(7).minusHours(1));
        JsonNode next = refresh(pair).json();
        server.clock().advance(Duration.ofHours(1));
        refresh(unused).expectProblem(401, "token_expired");
        holder(refresh(next).json()).get("/auth/me").expect(200);
    }

    @Test
    void aReplayedRefreshTokenRevokesItsWholeFamilyAndNoOther() {
        AccountHolder member = AccountHolder.of(server);
        JsonNode first = signIn(member);
        JsonNode elsewhere = signIn(member);
        JsonNode third = refresh(refresh(first).json()).json();
        holder(third).get("/auth/me").expect(200);

        refresh(first).expectProblem(401, "token_revoked");

        holder(third).get("/auth/me").expectProblem(401, "token_revoked");
        holder(first).get("/auth/me").expectProblem(401, "token_revoked");
        refresh(third).expectProblem(401, "token_revoked");
        holder(refresh(elsewhere).json()).get("/auth/me").expect(200);
    }

    @Test
    void racingRefreshesHaveOneWinner() {
        JsonNode pair = signIn(AccountHolder.of(server));

        assertThat(Probes.atOnce(6, i -> refresh(pair)))
                .map(Response::status)
                .containsExactlyInAnyOrder(200, 401, 401, 401, 401, 401);
    }

    @Test
    void logoutEndsOneSignInAndLogoutAllEveryOne() {
        AccountHolder member = AccountHolder.of(server);
        JsonNode phone = signIn(member);
        JsonNode laptop = signIn(member);
        Client delegated = server.user(member.userId());
        Client stranger = server.user("stranger");
        Stream.of(holder(phone), delegated, stranger)
                .forEach(client -> client.get("/auth/me").expect(200));

        holder(phone).post("/auth/logout", null).expect(204);
        holder(phone).get("/auth/me").expectProblem(401, "token_revoked");
        refresh(phone).expectProblem(401, "token_revoked");

        holder(laptop).post("/auth/logout-all", null).expect(204);
        delegated.get("/auth/me").expectProblem(401, "token_revoked");
        refresh(laptop).expectProblem(401, "token_revoked");
        stranger.get("/auth/me").expect(200);
        member.client().get("/auth/me").expect(200);
    }

    @Test
    void theHundredAndFirstTokenRevokesTheOldest() {
        List<Client> clients =
                Stream.generate(() -> server.user("collector")).limit(100).toList();
        clients.get(0).get("/auth/me").expect(200);

        server.user("collector").get("/auth/me").expect(200);

        clients.get(0).get("/auth/me").expectProblem(401, "token_revoked");
        clients.get(1).get("/auth/me").expect(200);
    }

    @Test
    void aTokenIsGoodOnlyWholeAndAsItsOwnTypeAndIsNeverStored() {
        JsonNode pair = signIn(AccountHolder.of(server));
        String access = pair.get("access_token").asText();
        String refresh = pair.get("refresh_token").asText();
        holder(pair).get("/auth/me").expect(200);

        server.bearer(refresh).get("/auth/me").expectProblem(401, "token_invalid");
        server.anonymous()
                .post("/auth/refresh", Map.of("refresh_token", access))
                .expectProblem(401, "token_invalid");
        server.bearer(refresh.replace("krt_", "kat_")).get("/auth/me").expectProblem(401, "token_invalid");
        char last = access.charAt(access.length() - 1);
        server.bearer(access.substring(0, access.length() - 1) + (char) (last + 1))
                .get("/auth/me")
                .expectProblem(401, "token_invalid");
        assertThat(Probes.dump(server))
                .doesNotContain(access, refresh, AccountHolder.PASSWORD, TestServer.SERVICE_TOKEN);
    }

    @Test
    void aTimerDeletesWhatHasExpiredAndNothingElse() {
        AccountHolder member = AccountHolder.of(server);
        signIn(member);
        member.logIn("wrong").expect(401);
        String events = "SELECT id FROM events WHERE user_id = '" + member.userId() + "'";
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Probes.column(server, events).size() == 3);

        server.clock().advance(Duration.ofDays(91));
        JsonNode live = signIn(AccountHolder.of(server));

        await().atMost(Duration.ofMinutes(1))
                .until(() -> Probes.column(server, events).isEmpty()
                        && Probes.column(server, "SELECT id::text FROM grants UNION ALL SELECT email_key FROM lockouts")
                                        .size()
                                == 1);
        refresh(live).expect(200);
    }
}
