package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.observability.StatusServer;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import io.vertx.core.Vertx;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What editors, viewers and the narrow keys get on the routes that {@link PolicyMatrixTest} opens to them. */
class StaffTest {

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    private static final String CUSTOMER = "jazz-fan-0";

    private static Client service;
    private static Client editor;
    private static Client viewer;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        Shop.stock(service);
        service.put("/users/" + CUSTOMER, Map.of("attributes", Map.of("born", 1975)))
                .expect(200);
        editor = AccountHolder.of(SERVER, "editor").client();
        viewer = AccountHolder.of(SERVER, "viewer").client();
    }

    private static Response preview(Client caller, Map<String, Object> scenario) {
        return caller.post("/scenarios/preview?user_id=" + CUSTOMER, scenario);
    }

    private static List<JsonNode> because(Response list) {
        return list.json().findValues("because").stream()
                .flatMap(JsonNode::valueStream)
                .toList();
    }

    private static String key(String scope) {
        return SERVER.command("key", "create", scope, "--scope", scope).out().strip();
    }

    @Test
    void staffSeeHiddenItemsAndPrivateAttributesSoAnEditLosesNothing() {
        service.put("/items/secret", Map.of("title", "Secret", "hidden", true, "attributes", Map.of("cost", 4)))
                .expect(200);
        service.put("/attributes/cost", Map.of("visibility", "private")).expect(200);

        editor.put("/items/secret", editor.get("/items/secret").json()).expect(200);
        editor.patch("/items/secret", Map.of("title", "Renamed")).expect(200);

        assertThat(viewer.get("/items/secret").json().at("/attributes/cost").asInt())
                .isEqualTo(4);
        assertThat(viewer.get("/items?q=Renamed&order_by=attributes__cost").itemIds())
                .containsExactly("secret");
        AccountHolder.of(SERVER, "Editor").client().get("/items/secret").expect(404);
    }

    @Test
    void anEditorsScenarioShowsShoppersNoPrivateAttribute() {
        service.patch("/items/rock-1", Map.of("attributes", Map.of("margin", 31337)))
                .expect(200);
        service.put("/attributes/margin", Map.of("visibility", "private")).expect(200);
        editor.put("/scenarios/leaky", Map.of("attributes", List.of("margin"), "filter", Map.of("item_id", "rock-1")))
                .expect(200);

        assertThat(editor.get("/scenarios/leaky/items")
                        .json()
                        .at("/items/0/attributes/margin")
                        .asInt())
                .isEqualTo(31337);
        JsonNode shown = SERVER.user("shopper").get("/scenarios/leaky/items").json();
        assertThat(shown.at("/items/0/item_id").asText()).isEqualTo("rock-1");
        assertThat(shown.findValues("margin")).isEmpty();
    }

    @Test
    void aPreviewAsACustomerHasTheirListButDoesNotNameTheirHistory() {
        Map<String, Object> forYou = Map.of("source", "for_you");
        assertThat(because(preview(service, forYou))).isNotEmpty();

        for (Client staff : List.of(editor, viewer)) {
            assertThat(preview(staff, forYou).itemIds())
                    .isEqualTo(preview(service, forYou).itemIds());
            assertThat(because(preview(staff, forYou))).isEmpty();
            assertThat(because(staff.get("/search?user_id=" + CUSTOMER))).isEmpty();
            preview(staff, Map.of("source", "recent")).expectProblem(403, "forbidden", "history");
            preview(staff, Map.of("source", "again")).expectProblem(403, "forbidden", "history");
            staff.post("/scenarios/preview", Map.of("source", "recent")).expect(200);
        }
        preview(AccountHolder.admin(SERVER), Map.of("source", "recent")).expect(200);
    }

    @Test
    void aRuleCannotProbeACustomersAttributes() {
        Map<String, Object> probe = Map.of(
                "source",
                "popular",
                "filter",
                Map.of("genres", "Jazz", "attributes__year", Map.of("$user", "born", "default", 1980)));

        assertThat(preview(service, probe).itemIds()).containsExactly("jazz-5");
        assertThat(preview(viewer, probe).itemIds()).containsExactly("jazz-10");
        editor.put("/scenarios/probe", probe).expect(200);
        editor.get("/scenarios/probe/items?user_id=" + CUSTOMER).expect(403);
        editor.get("/rows?scenario=probe&user_id=" + CUSTOMER).expect(403);
    }

    @Test
    void searchesByStaffAreNotLogged() {
        assertThat(editor.get("/search?q=rock&user_id=" + CUSTOMER).itemIds()).isNotEmpty();
        viewer.get("/search?q=album").expect(200);
        viewer.get("/search/suggest?q=alb&user_id=" + CUSTOMER).expect(200);
        SERVER.user(CUSTOMER).get("/search?q=jazz").expect(200);

        await().untilAsserted(() -> assertThat(
                        viewer.get("/search/report").json().get("frequent").findValuesAsText("query"))
                .containsExactly("jazz"));
    }

    @Test
    void theHistoryNamesEachAuthorWhileTheirAccountExists() {
        AccountHolder author = AccountHolder.of(SERVER, "editor");
        service.put("/scenarios/home", Map.of("limit", 3)).expect(200);
        author.client().put("/scenarios/home", Map.of("limit", 4)).expect(200);

        JsonNode versions = viewer.get("/scenarios/home/versions").json();
        assertThat(versions.at("/items/0/changed_by").asText()).isEqualTo(author.userId());
        assertThat(versions.findValuesAsText("changed_by_email")).containsExactly(author.email());

        AccountHolder.admin(SERVER).delete(author.accountPath()).expect(204);
        assertThat(viewer.get("/scenarios/home/versions").json().findValues("changed_by_email"))
                .isEmpty();
    }

    @Test
    void aRoleHoldsFromTheNextRequestAndNeverForATokenThatAServiceAskedFor() {
        Client admin = AccountHolder.admin(SERVER);
        AccountHolder colleague = AccountHolder.of(SERVER, "editor");
        List<Client> signedIn = List.of(colleague.client(), colleague.browser());
        Map<String, Object> words = Map.of("words", List.of("sofa", "couch"));
        signedIn.forEach(client -> client.put("/synonyms/sofa", words).expect(200));
        SERVER.user(colleague.userId()).get("/synonyms").expect(403);

        admin.patch(colleague.accountPath(), Map.of("roles", List.of("viewer"))).expect(200);
        signedIn.forEach(client -> client.put("/synonyms/sofa", words).expect(403));
        signedIn.forEach(client -> client.get("/synonyms").expect(200));

        admin.patch(colleague.accountPath(), Map.of("roles", List.of())).expect(200);
        signedIn.forEach(client -> client.get("/synonyms").expect(403));
    }

    @Test
    void aPrivacyKeyReadsAndErasesOneUser() {
        Client privacy = SERVER.bearer(key("privacy"));
        Shop.like(service, "leaver", "rock-2");
        service.put("/users/leaver", Map.of("attributes", Map.of("country", "DE")))
                .expect(200);
        assertThat(privacy.get("/users/leaver/events").itemIds()).containsExactly("rock-2");
        assertThat(privacy.get("/users/leaver").json().at("/attributes/country").asText())
                .isEqualTo("DE");

        privacy.delete("/users/leaver?for_good=true").expect(204);

        assertThat(service.get("/users/leaver/events").itemIds()).isEmpty();
    }

    @Test
    void aMemberWithoutAGatewayTakesAMetricsKeyToo() {
        Vertx own = Vertx.vertx();
        try {
            StatusServer status = new StatusServer(
                    own, SERVER.node().settings(), SERVER.node().health());
            status.offerMetrics(SERVER.node());
            Client member = new Client("http://127.0.0.1:" + status.listen());

            assertThat(List.of("metrics", "reports"))
                    .map(scope -> member.header("Authorization", "Bearer " + key(scope))
                            .request("/metrics")
                            .build())
                    .map(request -> Client.exchange(request, HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .containsExactly(200, 403);
        } finally {
            own.close().await();
        }
    }
}
