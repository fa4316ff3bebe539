package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.junit5.GreenMailExtension;
import com.icegreen.greenmail.util.ServerSetupTest;
import com.nimbusds.jose.JOSEException;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Contract;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Who may call what, written out apart from the code. A route that is missing here fails the test. */
class PolicyMatrixTest {
    @RegisterExtension
    static final GreenMailExtension SMTP =
            new GreenMailExtension(ServerSetupTest.SMTP.dynamicPort()).withPerMethodLifecycle(false);

    private static final TestServer SERVER = AccountHolder.lenientServer();

    private enum Who {
        ANONYMOUS,
        USER,
        OTHER_USER,
        ADMIN,
        SERVICE,
        RECOMMEND_KEY,
        EVENTS_KEY,
        CATALOG_KEY,
        BROWSER_KEY,
        BROWSER_KEY_WITH_EVENTS,
        VISITOR,
        OTHER_VISITOR,
        EDITOR,
        VIEWER,
        METRICS_KEY,
        REPORTS_KEY,
        PRIVACY_KEY
    }

    /**
     * In the order of {@link Who}, + says that the request succeeds and - that the caller is kept out. A user_id is that
     * of USER, or for visitors that of VISITOR. {@link ValidRequests} fills in the other placeholders.
     */
    private static final String TABLE = """
            +++++ +++ ++++ ++ +++ GET /health/live
            +++++ +++ ++++ ++ +++ GET /health/ready
            +++++ +++ ++++ ++ +++ GET /openapi.json
            +++++ +++ ++++ ++ +++ GET /openapi.yaml
            +++++ +++ ++++ ++ +++ GET /docs
            +++++ +++ ++++ ++ +++ GET /docs/{file}
            +++++ +++ ++++ ++ +++ GET /
            +++++ +++ ++++ ++ +++ GET /console
            +++++ +++ ++++ ++ +++ GET /console/{folder}/{file}
            +++++ +++ ++++ ++ +++ GET /kindred.js
            +++++ +++ ++++ ++ +++ GET /kindred-search.js
            +++++ +++ ++++ ++ +++ GET /.well-known/jwks.json
            ---++ --- ---- -- +-- GET /metrics
            ---++ --- ---- -- --- GET /cluster
            -+-++ +-- --+- -- --- GET /recommend/{user_id}
            -+-++ +-- --+- -- --- GET /recommend/{user_id}/stream
            -+-++ +-- --+- -- --- GET /recommend/{user_id}/values/{name}
            ---++ --- ---- -- --- GET /items/{item_id}/audience
            -+++- --- --++ ++ --- GET /recommend
            -++++ +-- ++++ ++ --- POST /recommend {"history": ["thing"]}
            -+-++ +-- --+- -- --- POST /rank {"user_id": "{user_id}", "item_ids": ["thing"]}
            -++++ +-- ++++ ++ --- GET /items/{item_id}/similar
            -++++ +-- ++++ ++ --- GET /items/{item_id}/together
            -++++ +-- ++++ ++ --- POST /together {"item_ids": ["thing"]}
            -+-++ +-- --+- -- --- GET /users/{user_id}/again
            -+-++ +-- --+- -- --- GET /users/{user_id}/recent
            -++++ +-- ++++ ++ --- GET /popular
            -++++ +-- ++++ ++ --- GET /trending
            -++++ +-- ++++ ++ --- GET /latest
            -++++ +-- ++++ ++ --- GET /scenarios/{name}/items
            -++++ +-- ++++ ++ --- GET /search?q=lamp
            -++++ +-- ++++ ++ --- GET /search/suggest?q=la
            -++++ +-- ++++ ++ --- GET /rows?scenario={scenario}
            ---++ --- ---- ++ -+- GET /scenarios
            ---++ --- ---- ++ --- GET /scenarios/{name}
            ---++ --- ---- +- --- PUT /scenarios/{name} {"limit": 3}
            ---++ --- ---- +- --- DELETE /scenarios/{name}
            ---++ --- ---- ++ --- GET /scenarios/{name}/versions
            ---++ --- ---- ++ --- POST /scenarios/preview {"source": "latest"}
            ---++ --- ---- ++ -+- GET /scenarios/{name}/report
            ---++ --- ---- ++ --- GET /checkup
            ---++ --- ---- ++ -+- GET /search/report
            ---++ --- ---- ++ --- GET /synonyms
            ---++ --- ---- ++ --- GET /synonyms/{name}
            ---++ --- ---- +- --- PUT /synonyms/{name} {"words": ["sofa", "couch"]}
            ---++ --- ---- +- --- DELETE /synonyms/{name}
            ---++ --- ---- ++ -+- GET /experiments
            ---++ --- ---- ++ -+- GET /experiments/{name}
            ---++ --- ---- +- --- PUT /experiments/{name} {"scenario": "{scenario}", "metric": "click", "variants": {"a": {}, "b": {"limit": 1}}}
            ---++ --- ---- +- --- DELETE /experiments/{name}
            ---++ --- ---- +- --- POST /experiments/{name}/stop
            ---++ --- ---- +- --- POST /experiments/{name}/promote?variant=short
            ---++ --- ---- -- --- GET /users/{user_id}/similar
            ---++ --- ---- ++ --- GET /model
            ---++ --- ---- -- --- POST /model/rebuild
            -+-++ -+- --+- -- --- POST /feedback {"user_id": "{user_id}", "item_id": "thing"}
            ---++ --- ---- -- --- GET /users
            -+-++ --- --+- -- --+ GET /users/{user_id}/feedback
            -+-++ --- --+- -- --+ DELETE /users/{user_id}/feedback/{item_id}
            -+-++ -+- ---- -- --- POST /users/{user_id}/merge {"from_token": "{visitor_token}"}
            -+-++ --- --+- -- --+ DELETE /users/{user_id}
            -+-++ --- --+- -- --+ GET /users/{user_id}/events
            -+-++ --- --+- -- --+ GET /users/{user_id}/searches
            -+-++ --- --+- -- --+ GET /users/{user_id}
            -+-++ --- --+- -- --- PUT /users/{user_id} {"attributes": {"interests": ["Comedy"]}}
            -+-++ --- --+- -- --- PATCH /users/{user_id} {"attributes": {"interests": null}}
            -++++ -+- ---- ++ --- GET /event-types
            ---++ --- ---- -- --- PUT /event-types/{name} {"weight": 1}
            ---++ --- ---- -- --- DELETE /event-types/{name}
            ---++ --+ ---- ++ --- GET /attributes
            ---++ --- ---- -- --- PUT /attributes/{name} {"visibility": "public"}
            ---++ --- ---- -- --- GET /export/events
            ---++ -+- ---- -- --- POST /v1/batch {}
            ---++ -+- ---- -- --- POST /v1/webhook {}
            ---++ -+- ---- -- --- POST /v1/track {}
            ---++ -+- ---- -- --- POST /v1/identify {}
            ---++ -+- ---- -- --- POST /v1/alias {}
            ---++ -+- ---- -- --- POST /v1/page {}
            ---++ -+- ---- -- --- POST /v1/screen {}
            ---++ -+- ---- -- --- POST /v1/group {}
            ---++ -+- ---- -- --- POST /v1/import {}
            ---++ -+- ---- -- --- POST /v1/b {}
            ---++ -+- ---- -- --- POST /v1/t {}
            ---++ -+- ---- -- --- POST /v1/i {}
            ---++ -+- ---- -- --- POST /v1/a {}
            ---++ -+- ---- -- --- POST /v1/p {}
            ---++ -+- ---- -- --- POST /v1/s {}
            ---++ -+- ---- -- --- POST /v1/g {}
            ---++ --- ---- -- --- GET /events/incoming
            +++++ +++ ++++ ++ +++ POST /connections/{name}/webhook webhook_id=1
            -++++ --+ ++++ ++ --- GET /items
            -++++ --+ ++++ ++ --- GET /genres
            -++++ --+ ++++ ++ --- GET /items/{item_id}
            ---++ --+ ---- +- --- POST /items {"item_id": "{item_id}"}
            ---++ --+ ---- +- --- PUT /items/{item_id} {"title": "Other"}
            ---++ --+ ---- +- --- PATCH /items/{item_id} {"title": "Other"}
            ---++ --+ ---- +- --- DELETE /items/{item_id}
            ---++ --+ ---- +- --- POST /items/delete {"item_ids": ["{item_id}"]}
            ---++ --+ ---- +- --- POST /items/block {"item_ids": ["{item_id}"]}
            ---++ --+ ---- +- --- POST /items/unblock {"item_ids": ["{item_id}"]}
            ---++ --+ ---- +- --- PUT /items/{item_id}/block
            ---++ --+ ---- +- --- DELETE /items/{item_id}/block
            ---++ --+ ---- -- --- POST /import/items [{"item_id": "{item_id}", "title": "Other"}]
            ---++ -+- ---- -- --- POST /import/feedback [{"user_id": "bo", "item_id": "thing", "type": "like"}]
            ---++ --- ---- -- --- POST /import/accounts [{"email": "{new_email}"}]
            ---++ --+ ---- -- --- GET /export/items
            ---++ --- ---- -- --- GET /export/feedback
            ---++ --- ---- -- --- GET /export/users
            ---++ --- ---- -- --- POST /import/users [{"user_id": "bo", "country": "DE"}]
            ---++ --- ---- -- --- GET /export/recommendations
            +++++ +++ ++++ ++ +++ POST /auth/signup {"email": "{new_email}", "password": "{password}"}
            +++++ +++ ++++ ++ +++ POST /auth/login {"email": "{email}", "password": "{password}"}
            +++++ +++ ++++ ++ +++ POST /auth/refresh {"refresh_token": "{refresh_token}"}
            -+++- --- ---- ++ --- POST /auth/logout
            -+++- --- ---- ++ --- POST /auth/logout-all
            -++++ --- ---- ++ --- GET /auth/me
            -+++- --- ---- ++ --- POST /auth/password {"current_password": "{password}", "new_password": "{password}"}
            ----+ --- ---- -- --- POST /auth/tokens {"user_id": "bo"}
            -+-++ --- ---- -- --- POST /auth/stream-tickets {"user_id": "{user_id}"}
            +++++ +++ ++++ ++ +++ POST /auth/verify-email {"email": "{email}"}
            +++++ +++ ++++ ++ +++ POST /auth/verify-email/confirm {"token": "{mailed_token}"}
            +++++ +++ ++++ ++ +++ POST /auth/password-reset {"email": "{email}"}
            +++++ +++ ++++ ++ +++ POST /auth/password-reset/confirm {"token": "{mailed_token}", "new_password": "{password}"}
            +++++ +++ ++++ ++ +++ POST /auth/magic-link {"email": "{email}"}
            +++++ +++ ++++ ++ +++ POST /auth/magic-link/confirm {"token": "{mailed_token}"}
            +++++ +++ ++++ ++ +++ POST /auth/otp {"email": "{email}"}
            +++++ +++ ++++ ++ +++ POST /auth/otp/confirm {"email": "{email}", "code": "{mailed_code}"}
            +++++ +++ ++++ ++ +++ GET /auth/methods
            +++++ +++ ++++ ++ +++ POST /auth/session {"email": "{email}", "password": "{password}"}
            -+++- --- ---- ++ --- GET /auth/session
            -+++- --- ---- ++ --- DELETE /auth/session
            +++++ +++ ++++ ++ +++ GET /auth/oidc/{provider}/sign-in
            +++++ +++ ++++ ++ +++ GET /auth/oidc/{provider}/callback
            ---+- --- ---- -- --- GET /auth/accounts
            ---++ --- ---- -- --- POST /auth/accounts {"email": "{new_email}", "password": "{password}"}
            ---+- --- ---- -- --- GET /auth/accounts/{user_id}
            ---+- --- ---- -- --- PATCH /auth/accounts/{user_id} {"verified": true}
            ---+- --- ---- -- --- DELETE /auth/accounts/{user_id}
            ---++ --- ---- -- --- POST /auth/set-password {"email": "{email}", "password": "{password}"}
            ---+- --- ---- -- --- POST /auth/accounts/{user_id}/password-link
            ---++ --- ---- -- --- POST /auth/administrators {"email": "{email}"}
            ---+- --- ---- -- --- GET /auth/events
            ---++ --- ---- -- --- GET /connections
            ---++ --- ---- -- --- GET /connections/{name}
            ---++ --- ---- -- --- PUT /connections/{name} {"kind": "shopify", "secret": "of the shop"}
            ---++ --- ---- -- --- DELETE /connections/{name}
            ---++ --- ---- -- --- POST /connections/{name}/run
            ---++ --- ---- -- --- GET /connections/{name}/runs
            ---++ --- ---- -- --- POST /keys {"name": "new", "scopes": ["events"]}
            ---++ --- ---- -- --- GET /keys
            ---++ --- ---- -- --- PATCH /keys/{key_id} {"name": "renamed"}
            ---++ --- ---- -- --- DELETE /keys/{key_id}
            ----- --- ++-- -- --- POST /auth/visitors
            """;

    private static final Map<Who, Client> LASTING = new EnumMap<>(Who.class);

    private static final Map<Who, AccountHolder> PEOPLE = new EnumMap<>(Who.class);

    private static Provider provider;
    private static ValidRequests requests;
    private static String visitorId;

    private record Rule(String access, String method, String path, String body) {
        static Rule of(String line) {
            String[] parts = line.split(" ", 8);
            return new Rule(
                    String.join("", List.of(parts).subList(0, 5)),
                    parts[5],
                    parts[6],
                    parts.length > 7 ? parts[7] : "");
        }

        String route() {
            return path.replaceAll("\\?.*", "");
        }

        @Override
        public String toString() {
            return method + " " + route();
        }
    }

    @BeforeAll
    static void prepare() throws JOSEException {
        provider = new Provider();
        SERVER.with("SMTP_URL", "smtp://127.0.0.1:" + SMTP.getSmtp().getPort())
                .with("PUBLIC_URL", "https://shop.example")
                .with("OIDC_PROVIDERS", ValidRequests.PROVIDER)
                .with("OIDC_CORP_ISSUER", provider.issuer(ValidRequests.PROVIDER))
                .with("OIDC_CORP_CLIENT_ID", Provider.CLIENT_ID)
                .start();
        PEOPLE.put(Who.USER, account("ada"));
        PEOPLE.put(Who.OTHER_USER, account("ADA"));
        PEOPLE.put(Who.ADMIN, AccountHolder.of(SERVER, "admin"));
        PEOPLE.put(Who.EDITOR, AccountHolder.of(SERVER, "editor"));
        PEOPLE.put(Who.VIEWER, AccountHolder.of(SERVER, "viewer"));
        SERVER.service().put("/items/thing", Map.of("title", "A thing")).expect(200);
        LASTING.put(Who.ANONYMOUS, SERVER.anonymous());
        LASTING.put(Who.SERVICE, SERVER.service());
        LASTING.put(Who.RECOMMEND_KEY, key("recommend"));
        LASTING.put(Who.EVENTS_KEY, key("events"));
        LASTING.put(Who.CATALOG_KEY, key("catalog"));
        LASTING.put(Who.METRICS_KEY, key("metrics"));
        LASTING.put(Who.REPORTS_KEY, key("reports"));
        LASTING.put(Who.PRIVACY_KEY, key("privacy"));
        LASTING.put(Who.BROWSER_KEY, key("browser"));
        LASTING.put(Who.BROWSER_KEY_WITH_EVENTS, key("browser", "events"));
        for (Who who : List.of(Who.OTHER_VISITOR, Who.VISITOR)) {
            JsonNode visitor = LASTING.get(Who.BROWSER_KEY_WITH_EVENTS)
                    .post("/auth/visitors", null)
                    .json();
            LASTING.put(who, SERVER.bearer(visitor.get("access_token").asText()));
            visitorId = visitor.get("user_id").asText();
        }
        requests = new ValidRequests(SERVER, SMTP, provider, LASTING.get(Who.BROWSER_KEY));
    }

    @AfterAll
    static void stop() throws IOException {
        provider.close();
        SERVER.close();
    }

    private static AccountHolder account(String userId) {
        String email = AccountHolder.newEmail();
        SERVER.service()
                .post("/auth/accounts", Map.of("user_id", userId, "email", email, "password", AccountHolder.PASSWORD))
                .expect(201);
        return new AccountHolder(SERVER, userId, email);
    }

    private static Client key(String... scopes) {
        return SERVER.bearer(SERVER.service()
                .post("/keys", Map.of("name", "matrix", "scopes", scopes))
                .json()
                .get("key")
                .asText());
    }

    static List<Rule> rules() {
        return TABLE.lines().map(Rule::of).toList();
    }

    @Test
    void everyRouteOfTheOpenApiDocumentHasARule() {
        List<String> described = new ArrayList<>();
        Contract.of(SERVER.url())
                .document()
                .get("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, operation) -> {
                    if (operation.has("responses")) {
                        described.add(method.toUpperCase(Locale.ROOT) + " " + path);
                    }
                }));

        assertThat(rules()).map(Rule::toString).containsExactlyInAnyOrderElementsOf(described);
    }

    @ParameterizedTest
    @MethodSource("rules")
    void aRouteLetsInExactlyTheCallersThatItShould(Rule rule) throws IOException {
        for (Who who : Who.values()) {
            boolean visits = who == Who.VISITOR || who == Who.OTHER_VISITOR;
            int status = call(rule, client(who, rule), visits ? visitorId : "ada");
            if (rule.access().charAt(who.ordinal()) == '+') {
                assertThat(status).as("%s on %s", who, rule).isIn(successesOf(rule));
            } else {
                assertThat(status).as("%s on %s", who, rule).isEqualTo(who == Who.ANONYMOUS ? 401 : 403);
            }
        }
        if (rule.access().startsWith("-")) {
            assertThat(call(rule, SERVER.bearer("no-such-token-0123456789"), "ada"))
                    .as("a wrong token")
                    .isEqualTo(401);
        }
    }

    /** The statuses that the OpenAPI document gives the route for success, which for a few is a redirect. */
    private static List<Integer> successesOf(Rule rule) {
        JsonNode route = Contract.of(SERVER.url()).document().get("paths").get(rule.route());
        return route.get(rule.method().toLowerCase(Locale.ROOT))
                .get("responses")
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(status -> status.matches("2..|302"))
                .map(Integer::valueOf)
                .toList();
    }

    /** Signs in anew for each route under /auth, because some of them sign out. */
    private static Client client(Who who, Rule rule) {
        AccountHolder person = PEOPLE.get(who);
        if (person == null) {
            return LASTING.get(who);
        }
        if (!rule.route().startsWith("/auth/")) {
            return LASTING.computeIfAbsent(who, absent -> person.client());
        }
        LASTING.remove(who);
        return rule.route().equals("/auth/session") ? person.browser() : person.client();
    }

    /** Reads only the status, since a stream does not end. */
    private static int call(Rule rule, Client client, String userId) throws IOException {
        HttpRequest request = requests.of(client, userId, rule.method(), rule.path(), rule.body());
        HttpResponse<InputStream> response = Client.exchange(request, HttpResponse.BodyHandlers.ofInputStream());
        response.body().close();
        return response.statusCode();
    }
}
