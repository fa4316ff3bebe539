package dev.kindred.standalone.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JOSEException;
import dev.kindred.auth.secret.Digests;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two instances on one database: every flow here begins on the first and ends on the second. */
class OpenIdConnectTest {
    private static final String PUBLIC_URL = "https://own.example/kindred";

    private static Provider provider;
    private static TestServer first;
    private static TestServer second;

    /** A browser on its way back from the provider. */
    private record Trip(String flowCookie, String authorization, String callback) {
        Response finish() {
            return finish(callback);
        }

        Response finish(String path) {
            return second.anonymous().header("Cookie", flowCookie).get(path);
        }
    }

    @BeforeAll
    static void start() throws JOSEException {
        provider = new Provider();
        first = instance().start();
        second = instance().with("DATABASE_URL", first.databaseUrl()).start();
    }

    private static TestServer instance() {
        return AccountHolder.lenientServer()
                .with("SECRETS", "one-secret-for-both-instances-0123456789")
                .with("PUBLIC_URL", PUBLIC_URL)
                .with("OIDC_PROVIDERS", "corp,social,misnamed")
                .with("OIDC_RETURN_URLS", "https://shop.example/app")
                .with("OIDC_CORP_ISSUER", provider.issuer("corp"))
                .with("OIDC_CORP_CLIENT_ID", Provider.CLIENT_ID)
                .with("OIDC_CORP_CLIENT_SECRET", "client-secret")
                .with("OIDC_CORP_AUDIENCE", Provider.AUDIENCE)
                .with("OIDC_CORP_USER_ID", "{sub}")
                .with("OIDC_CORP_ROLES_CLAIM", "realm_access.roles")
                .with("OIDC_SOCIAL_ISSUER", provider.issuer("social"))
                .with("OIDC_SOCIAL_CLIENT_ID", Provider.CLIENT_ID)
                .with("OIDC_MISNAMED_ISSUER", provider.issuer("misnamed") + "/.")
                .with("OIDC_MISNAMED_CLIENT_ID", Provider.CLIENT_ID);
    }

    @AfterAll
    static void stop() throws IOException {
        second.close();
        first.close();
        provider.close();
    }

    private static Trip begin(String name, String query) {
        Response departure =
                first.anonymous().get("/auth/oidc/" + name + "/sign-in" + query).expect(302);
        String authorization = departure.header("Location");
        String back = Client.exchange(
                        HttpRequest.newBuilder(URI.create(authorization)).build(),
                        HttpResponse.BodyHandlers.discarding())
                .headers()
                .firstValue("Location")
                .orElseThrow();
        assertThat(back).startsWith(PUBLIC_URL + "/auth/oidc/" + name + "/callback?");
        return new Trip(
                AccountHolder.cookie(departure, "kindred_oidc"), authorization, back.substring(PUBLIC_URL.length()));
    }

    private static Response signIn(String name, String subject, Map<String, ?> claims) {
        Trip trip = begin(name, "");
        provider.expect(name, subject, claims);
        return trip.finish();
    }

    private static Client browser(Response arrival) {
        return first.anonymous().header("Cookie", AccountHolder.cookie(arrival.expect(302), "kindred_session"));
    }

    private static JsonNode session(Response arrival) {
        return browser(arrival).get("/auth/session").json();
    }

    private static Map<String, Object> email(String address, boolean verified) {
        return Map.of("email", address, "email_verified", verified);
    }

    private static void assertPage(Response response, int status, String code) {
        assertThat(response.expect(status).header("Content-Type")).startsWith("text/html");
        assertThat(response.text()).contains("You are not signed in", code);
        assertThat(response.header("Set-Cookie")).isNull();
    }

    private static Response me(String token) {
        return first.bearer(token).get("/auth/me");
    }

    @Test
    void aNewUserGetsAnAccountAndASessionAndReturnsToWhereTheyWere() {
        Trip trip = begin("corp", "?return_to=https://shop.example/app/basket");
        provider.expect(
                "corp",
                "new-user",
                Map.of(
                        "email",
                        "new@corp.example",
                        "email_verified",
                        true,
                        "realm_access",
                        Map.of("roles", List.of("admin"))));

        Response arrival = trip.finish();
        JsonNode session = session(arrival);

        assertThat(trip.authorization())
                .contains(
                        "code_challenge_method=S256",
                        "code_challenge=",
                        "nonce=",
                        "state=",
                        "scope=openid",
                        "audience=kindred-api")
                .doesNotContain("client-secret");
        assertThat(arrival.header("Location")).isEqualTo("https://shop.example/app/basket");
        assertThat(session.get("user_id").asText()).isEqualTo("new-user");
        assertThat(session.at("/account/email").asText()).isEqualTo("new@corp.example");
        assertThat(session.get("sign_out_url").asText()).startsWith(provider.issuer("corp") + "/endsession?");
        browser(arrival).get("/auth/events").expect(200);
        browser(signIn("corp", "new-user", email("changed@corp.example", true)))
                .get("/auth/events")
                .expect(403);
    }

    @Test
    void signingOutEndsTheSessionAndLeadsThroughTheProviderBackToTheConsole() {
        Response arrival = signIn("social", "leaver", Map.of());
        JsonNode session = session(arrival);

        browser(arrival)
                .header("X-CSRF-Token", session.get("csrf_token").asText())
                .delete("/auth/session")
                .expect(204);

        browser(arrival).get("/auth/me").expect(401);
        HttpRequest signOut = HttpRequest.newBuilder(
                        URI.create(session.get("sign_out_url").asText()))
                .build();
        assertThat(Client.exchange(signOut, HttpResponse.BodyHandlers.discarding())
                        .headers()
                        .firstValue("Location"))
                .hasValue(PUBLIC_URL + "/console/");
        assertThat(arrival.header("Location")).isEqualTo(PUBLIC_URL + "/console/");
    }

    @Test
    void anIdentityJoinsAnAccountOnlyIfBothSidesHaveVerifiedTheEmail() {
        AccountHolder member = AccountHolder.of(first);
        assertPage(signIn("social", "owner", email(member.email(), true)), 409, "email_not_verified");
        AccountHolder.admin(first)
                .patch(member.accountPath(), Map.of("verified", true))
                .expect(200);

        JsonNode claimant = session(signIn("social", "claimant", email(member.email(), false)));
        JsonNode owner = session(signIn("social", "owner", email(member.email().toUpperCase(Locale.ROOT), true)));

        assertThat(claimant.get("user_id").asText()).isEqualTo("social:claimant");
        assertThat(claimant.at("/account/email").isNull()).isTrue();
        assertThat(owner.get("user_id").asText()).isEqualTo(member.userId());
        assertPage(signIn("corp", member.userId(), Map.of()), 409, "user_id_taken");
        AccountHolder.admin(first)
                .patch(member.accountPath(), Map.of("active", false))
                .expect(200);
        assertPage(signIn("social", "owner", Map.of()), 403, "account_inactive");
    }

    @Test
    void refusedConsentGetsAClearPageOnWhichTheProvidersTextStaysText() {
        Trip trip = begin("corp", "");

        assertPage(
                trip.finish(trip.callback().replaceAll("code=[^&]*", "error=access_denied&error_description=no")),
                403,
                "consent was refused");
        assertPage(trip.finish(trip.callback().replaceAll("code=[^&]*", "error=%3Cb%3E")), 400, "&lt;b&gt;");
    }

    @Test
    void aCallbackCountsOnlyInTheBrowserAndForTheProviderThatBeganIt() {
        Trip trip = begin("corp", "");
        Trip other = begin("corp", "");

        assertPage(second.anonymous().get(trip.callback()), 400, "invalid_state");
        assertPage(other.finish(trip.callback()), 400, "invalid_state");
        assertPage(trip.finish(trip.callback().replace("/corp/", "/social/")), 400, "invalid_state");
        String foreignCode = other.callback().replaceAll(".*(code=[^&]*).*", "$1");
        assertPage(trip.finish(trip.callback().replaceAll("code=[^&]*", foreignCode)), 400, "provider_refused");
    }

    @ParameterizedTest
    @CsvSource({"nonce, another-flow", "aud, another-client", "iss, https://other.example"})
    void anIdTokenMeantForAnythingElseIsRefused(String claim, String value) {
        assertPage(signIn("corp", "victim", Map.of(claim, value)), 401, "token_invalid");
    }

    @Test
    void aFlowCannotBeginWithAForeignReturnAddressOrAnUnusableProvider() {
        assertPage(
                first.anonymous().get("/auth/oidc/corp/sign-in?return_to=https://other.example/"),
                400,
                "return_address_refused");
        assertPage(first.anonymous().get("/auth/oidc/nobody/sign-in"), 404, "unknown_provider");
        assertPage(first.anonymous().get("/auth/oidc/misnamed/sign-in"), 503, "provider_unavailable");
    }

    @Test
    void aProvidersAccessTokenIsABearerTokenWithItsClaimsMapped() {
        String token = provider.accessToken(
                "corp", "api-user", Provider.AUDIENCE, Map.of("realm_access", Map.of("roles", List.of("editor"))));
        String[] parts = token.split("\\.", -1);
        String[] others = provider.accessToken("corp", "other", Provider.AUDIENCE, Map.of())
                .split("\\.", -1);
        long now = Instant.now().getEpochSecond();

        assertThat(me(token).json().get("user_id").asText()).isEqualTo("api-user");
        assertThat(me(token).json().at("/roles/0").asText()).isEqualTo("editor");
        first.bearer(token).get("/recommend/other").expect(403);
        first.bearer(token).post("/auth/logout", null).expectProblem(400, "not_revocable");
        me(provider.accessToken("corp", "api-user", Provider.AUDIENCE, Map.of("exp", now - 5)))
                .expectProblem(401, "token_expired");
        Stream.of(
                        parts[0] + "." + others[1] + "." + parts[2],
                        Digests.base64Url("{\"alg\":\"none\"}".getBytes(UTF_8)) + "." + parts[1] + ".",
                        provider.accessToken("corp", "api-user", Provider.CLIENT_ID, Map.of()),
                        provider.accessToken("corp", "api-user", Provider.AUDIENCE, Map.of("nbf", now + 1_800)),
                        provider.accessToken(
                                "social", "api-user", Provider.AUDIENCE, Map.of("iss", provider.issuer("corp"))),
                        provider.accessToken("social", "api-user", Provider.AUDIENCE, Map.of()))
                .forEach(wrong -> me(wrong).expectProblem(401, "token_invalid"));
        first.user("own-token").get("/auth/me").expect(200);
    }

    @Test
    void anAccessTokenStandsForTheJoinedAccountUntilThatIsDeactivated() {
        AccountHolder member = AccountHolder.of(first);
        Client admin = AccountHolder.admin(first);
        admin.patch(member.accountPath(), Map.of("verified", true)).expect(200);
        signIn("corp", "joined", email(member.email(), true)).expect(302);
        String token = provider.accessToken("corp", "joined", Provider.AUDIENCE, Map.of());
        assertThat(me(token).json().get("user_id").asText()).isEqualTo(member.userId());

        admin.patch(member.accountPath(), Map.of("active", false)).expect(200);

        me(token).expectProblem(401, "token_revoked");
    }

    @Test
    void aRotatedKeyIsFetchedAndTheOldOneDropped() throws JOSEException {
        String old = provider.accessToken("corp", "rotated", Provider.AUDIENCE, Map.of());
        me(old).expect(200);
        signIn("corp", "rotated", Map.of()).expect(302);

        provider.rotateKey();
        Stream.of(first, second).forEach(server -> server.clock().advance(Duration.ofSeconds(11)));

        signIn("corp", "rotated", Map.of()).expect(302);
        me(provider.accessToken("corp", "rotated", Provider.AUDIENCE, Map.of())).expect(200);
        me(old).expectProblem(401, "token_invalid");
    }

    @Test
    void aRevocationThatWasNeverAnnouncedStillReachesTheOtherInstance() {
        String token = AccountHolder.of(first).accessToken();
        second.bearer(token).get("/auth/me").expect(200);

        first.bearer(token).post("/auth/logout", null).expect(204);

        await().atMost(Duration.ofMinutes(1)).until(() -> {
            second.clock().advance(Duration.ofSeconds(2));
            return second.bearer(token)
                    .get("/auth/me")
                    .body()
                    .path("code")
                    .asText()
                    .equals("token_revoked");
        });
    }
}
