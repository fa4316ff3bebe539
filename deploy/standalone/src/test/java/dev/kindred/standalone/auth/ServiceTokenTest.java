package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Events;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.eventbus.MessageConsumer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

class ServiceTokenTest {
    private static final String SECOND = "second-service-token-0123456789";
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private static Path file;
    private static TestServer server;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("tokens"), TestServer.SERVICE_TOKEN + "\n");
        server = AccountHolder.lenientServer()
                .with("S2S_TOKENS", null)
                .with("S2S_TOKENS_FILE", file.toString())
                .start();
    }

    @AfterAll
    static void stop() throws IOException {
        server.close();
    }

    private static void awaitStatus(Client client, int status) {
        await().atMost(PATIENCE).until(() -> client.get("/auth/me").status() == status);
    }

    @Test
    void onlyTheWholeTokenIsAccepted() {
        String token = TestServer.SERVICE_TOKEN;

        server.anonymous()
                .header("Authorization", "bearer  " + token)
                .get("/auth/me")
                .expect(200);
        for (String near :
                List.of(token + "0", token.substring(1), token.toUpperCase(Locale.ROOT), token + "," + token)) {
            server.bearer(near).get("/auth/me").expectProblem(401, "token_invalid");
        }
        server.anonymous()
                .header("Authorization", "Basic " + token)
                .get("/auth/me")
                .expectProblem(401, "missing_credentials");
    }

    @Test
    void tokensRotateThroughTheFileAndABrokenFileChangesNothing() throws Exception {
        ListAppender<ILoggingEvent> log = capture();
        Files.writeString(file, TestServer.SERVICE_TOKEN + " , " + SECOND);
        awaitStatus(server.bearer(SECOND), 200);

        Files.writeString(file, "short");
        await().atMost(PATIENCE).until(() -> text(log).contains("KINDRED_S2S_TOKENS_FILE"));
        try (Events events =
                new Events(server.bearer(SECOND).header("X-Service-Name", "unseen"), "/recommend/7/stream")) {
            events.next("data");
            Files.writeString(file, TestServer.SERVICE_TOKEN);
            events.awaitEnd();
        }

        server.bearer(SECOND).get("/auth/me").expectProblem(401, "token_invalid");
        server.service().get("/auth/me").expect(200);
        assertThat(text(log) + Probes.dump(server)).doesNotContain(SECOND, TestServer.SERVICE_TOKEN);
        root().detachAppender(log);
    }

    @Test
    void theAuditLogNamesAServiceWithoutARowForEachRequest() {
        Client billing = server.service().header("X-Service-Name", "billing");
        for (int i = 0; i < 3; i++) {
            assertThat(billing.get("/auth/me").json().get("service_name").asText())
                    .isEqualTo("billing");
            server.clock().advance(Duration.ofSeconds(11));
        }
        server.bearer("a-wrong-token")
                .header("X-Service-Name", "a\tb")
                .get("/auth/me")
                .expect(401);
        Client admin = AccountHolder.admin(server);

        assertThat(Probes.each(admin.get("/auth/events?type=s2s_auth_success"), "actor"))
                .containsOnlyOnce("billing");
        assertThat(Probes.each(admin.get("/auth/events?type=s2s_auth_failed&limit=1"), "actor"))
                .containsExactly("a\\u0009b");
    }

    @Test
    void eventsArePublishedCountedAndKeptWithoutSecretsWhateverAListenerDoes() {
        Queue<AuthEvent> heard = new ConcurrentLinkedQueue<>();
        EventBus bus = server.node().vertx().eventBus();
        bus.<Buffer>consumer(
                AuthEvent.ADDRESS,
                message -> heard.add(Json.readOwn(message.body().getBytes(), AuthEvent.class)));
        MessageConsumer<Buffer> failing = bus.consumer(AuthEvent.ADDRESS, message -> {
            throw new Problem(500, "broken", "a listener that fails on purpose");
        });
        ListAppender<ILoggingEvent> log = capture();
        AccountHolder member = AccountHolder.of(server);

        member.logIn("a wrong secret").expect(401);
        failing.unregister().await();
        String token = member.accessToken();
        server.bearer(token).post("/auth/logout", null).expect(204);
        member.client()
                .post(
                        "/auth/password",
                        Map.of("current_password", AccountHolder.PASSWORD, "new_password", "a newer secret"))
                .expect(204);

        List<String> story = List.of(
                "password_changed", "user_login", "user_logout", "user_login", "user_login_failed", "account_created");
        Client admin = AccountHolder.admin(server);
        Response first = admin.get("/auth/events?limit=4&user_id=" + member.userId());
        Response rest = admin.get("/auth/events?user_id=" + member.userId() + "&cursor="
                + first.json().get("next_cursor").asText());
        assertThat(Probes.each(first, "type")).isEqualTo(story.subList(0, 4));
        assertThat(Probes.each(rest, "type")).isEqualTo(story.subList(4, 6));
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(heard)
                        .filteredOn(event -> member.userId().equals(event.userId()))
                        .map(event -> event.type().label())
                        .containsExactlyInAnyOrderElementsOf(story));
        assertThat(Shop.metric(admin, "kindred_auth_events_total", "type=\"user_logout\""))
                .isEqualTo(1);
        assertThat(text(log) + heard + Probes.dump(server))
                .doesNotContain(token, AccountHolder.PASSWORD, "a wrong secret", "a newer secret");
        root().detachAppender(log);
    }

    private static Logger root() {
        return (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    }

    private static ListAppender<ILoggingEvent> capture() {
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.list = new CopyOnWriteArrayList<>();
        log.start();
        root().addAppender(log);
        return log;
    }

    private static String text(ListAppender<ILoggingEvent> log) {
        return log.list.toString();
    }
}
