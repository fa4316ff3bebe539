package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetSocket;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The server reaches PostgreSQL through a relay, which the test cuts. */
class DatabaseOutageTest {
    private final Vertx vertx = Vertx.vertx();
    private final Set<NetSocket> open = ConcurrentHashMap.newKeySet();
    private volatile boolean cut;

    @AfterEach
    void close() {
        vertx.close().await();
    }

    private String relayed(String databaseUrl) {
        URI database = URI.create(databaseUrl);
        NetClient client = vertx.createNetClient();
        NetServer relay = vertx.createNetServer().connectHandler(near -> {
            open.add(near.pause());
            if (cut) {
                near.close();
                return;
            }
            client.connect(database.getPort(), database.getHost()).onSuccess(far -> {
                near.pipeTo(far);
                far.pipeTo(near);
            });
        });
        int port = relay.listen(0, "127.0.0.1").await().actualPort();
        return databaseUrl.replace("@" + database.getHost() + ":" + database.getPort(), "@127.0.0.1:" + port);
    }

    private void cutConnections() {
        cut = true;
        Future.join(open.stream().map(NetSocket::close).toList())
                .otherwiseEmpty()
                .await();
    }

    @Test
    void anExperimentServesByTheHashAndCountsItsUserOnceTheDatabaseIsBack() throws IOException {
        try (TestServer server = new TestServer()
                .with("DATABASE_URL", relayed(TestDatabases.create()))
                .start()) {
            Client service = server.service();
            Shop.stock(service);
            service.put("/scenarios/row", Map.of("limit", 3)).expect(200);
            Map<String, Object> variants = Map.of("control", Map.of(), "alike", Map.of("source", "similar"));
            service.put("/experiments/row", Map.of("scenario", "row", "metric", "click", "variants", variants))
                    .expect(200);

            cutConnections();
            JsonNode assigned = service.get("/scenarios/row/items?user_id=ann&item_id=jazz-1")
                    .json();
            // Only the database could say whether this item exists, and so whether both variants can serve it.
            JsonNode own = service.get("/scenarios/row/items?user_id=bob&item_id=unheard-of")
                    .json();
            JsonNode page = service.get("/rows?scenario=row&scenario=row&user_id=ann&item_id=jazz-1")
                    .json();
            cut = false;

            assertThat(List.of(assigned, own, page.at("/rows/0"), page.at("/rows/1")))
                    .allSatisfy(list -> {
                        assertThat(list.get("degraded").asBoolean()).isTrue();
                        assertThat(list.get("items")).hasSize(3);
                    });
            assertThat(assigned.has("variant")).isTrue();
            assertThat(own.has("variant")).isFalse();
            await().untilAsserted(() -> assertThat(
                            service.get("/experiments/row").json().findValuesAsText("users"))
                    .containsExactlyInAnyOrder("0", "1"));
        }
    }

    @Test
    void tokensThatCanBeJudgedGoOnWorkingAndTheRestGet503() throws IOException {
        try (TestServer server = AccountHolder.lenientServer()
                .with("RATE_LIMIT_S2S", null)
                .with("DATABASE_URL", relayed(TestDatabases.create()))
                .start()) {
            AccountHolder member = AccountHolder.of(server);
            Client neverSeen = member.client();
            Client browser = member.browser();
            Client revoked = member.client();
            browser.get("/popular").expect(200);
            revoked.post("/auth/logout", null).expect(204);

            Client page = server.bearer(server.service()
                    .post("/keys", Map.of("name", "page", "scopes", List.of("browser")))
                    .json()
                    .get("key")
                    .asText());

            cutConnections();
            server.clock().advance(Duration.ofSeconds(11));

            server.service()
                    .header("X-Service-Name", "during-the-outage")
                    .get("/popular")
                    .expect(200);
            neverSeen.get("/popular").expect(200);
            server.bearer(page.post("/auth/visitors", null)
                            .json()
                            .get("access_token")
                            .asText())
                    .get("/popular")
                    .expect(200);
            browser.get("/popular").expect(200);
            server.bearer("a-wrong-token").get("/popular").expect(401);
            revoked.get("/popular").expect(503);
            member.logIn(AccountHolder.PASSWORD).expect(503);
            await().atMost(Duration.ofMinutes(1)).until(() -> {
                server.clock().advance(Duration.ofMinutes(30));
                return browser.get("/popular").status() == 503;
            });
            server.service().get("/popular").expect(200);

            cut = false;
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> browser.get("/popular").status() == 200);
            assertThat(Probes.each(AccountHolder.admin(server).get("/auth/events?type=s2s_auth_success"), "actor"))
                    .containsOnlyOnce("during-the-outage");
        }
    }
}
