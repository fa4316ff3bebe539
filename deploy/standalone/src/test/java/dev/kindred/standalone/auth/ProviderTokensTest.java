package dev.kindred.standalone.auth;

import static dev.kindred.standalone.auth.HostedProviders.KEY;
import static dev.kindred.standalone.auth.HostedProviders.OTHER_KEY;
import static dev.kindred.standalone.auth.HostedProviders.jwk;
import static dev.kindred.standalone.auth.HostedProviders.sign;
import static dev.kindred.standalone.auth.HostedProviders.with;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Providers whose tokens are accepted though nobody signs in through them, set up as docs/providers.md says. */
class ProviderTokensTest {
    private static final HostedProviders HOSTED = new HostedProviders();
    private static final String TENANT = "aaaabbbb-0000-cccc-1111-dddd2222eeee";
    private static final String PARTNER = "bbbbcccc-1111-dddd-2222-eeee3333ffff";
    private static final String STRANGER = "ccccdddd-2222-eeee-3333-ffff4444aaaa";

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer()
            .with("OIDC_PROVIDERS", "firebase,cognito,clerk,native,entra,partners,anyone,own,second,named,mail,phone")
            .with("OIDC_FIREBASE_ISSUER", HOSTED.url("/my-project"))
            .with("OIDC_FIREBASE_AUDIENCE", "my-project")
            .with("OIDC_FIREBASE_USER_ID", "{sub}")
            .with("OIDC_COGNITO_ISSUER", HOSTED.url("/eu-west-1_Pool"))
            .with("OIDC_COGNITO_AUDIENCE_CLAIM", "client_id")
            .with("OIDC_COGNITO_AUDIENCE", "web-client,mobile-client")
            .with("OIDC_COGNITO_ROLES_CLAIM", "cognito:groups")
            .with("OIDC_CLERK_ISSUER", "https://clerk.shop.example")
            .with("OIDC_CLERK_JWKS_URL", HOSTED.url("/keys"))
            .with("OIDC_CLERK_AUDIENCE_CLAIM", "azp")
            .with("OIDC_CLERK_AUDIENCE", "https://shop.example")
            .with("OIDC_NATIVE_ISSUER", "https://clerk.app.example")
            .with("OIDC_NATIVE_JWKS_URL", HOSTED.url("/keys"))
            .with("OIDC_NATIVE_AUDIENCE_CLAIM", "iss")
            .with("OIDC_NATIVE_AUDIENCE", "https://clerk.app.example")
            .with("OIDC_ENTRA_ISSUER", entraIssuer(TENANT))
            .with("OIDC_ENTRA_AUDIENCE", "api-id,api://api-id")
            .with("OIDC_ENTRA_SUBJECT_CLAIM", "oid")
            .with("OIDC_PARTNERS_ISSUER", entraIssuer("organizations"))
            .with("OIDC_PARTNERS_TENANTS", TENANT + "," + PARTNER)
            .with("OIDC_PARTNERS_AUDIENCE", "partner-api")
            .with("OIDC_ANYONE_ISSUER", entraIssuer("{tenantid}"))
            .with("OIDC_ANYONE_TENANTS", "*")
            .with("OIDC_ANYONE_AUDIENCE", "open-api")
            .with("OIDC_OWN_JWKS_URL", HOSTED.url("/mixed-keys"))
            .with("OIDC_OWN_AUDIENCE", "kindred")
            .with("OIDC_SECOND_JWKS_URL", HOSTED.url("/other-keys"))
            .with("OIDC_SECOND_AUDIENCE", "kindred")
            .with("OIDC_NAMED_JWKS_URL", HOSTED.url("/keys"))
            .with("OIDC_NAMED_ISSUER", "my backend")
            .with("OIDC_NAMED_AUDIENCE", "named-api")
            .with("OIDC_MAIL_ISSUER", HOSTED.url("/my-project"))
            .with("OIDC_MAIL_AUDIENCE", "by-email")
            .with("OIDC_MAIL_USER_ID", "{email}")
            .with("OIDC_PHONE_ISSUER", HOSTED.url("/my-project"))
            .with("OIDC_PHONE_AUDIENCE", "by-phone")
            .with("OIDC_PHONE_USER_ID", "tel:{phone_number}");

    @BeforeAll
    static void publish() {
        String keys = HOSTED.publishKeys("/keys", KEY);
        String otherKeys = HOSTED.publishKeys("/other-keys", OTHER_KEY);
        HOSTED.publish("/mixed-keys", Map.of("keys", List.of(Map.of("kty", "EC", "crv", "unknown"), jwk(KEY))));
        HOSTED.publishDiscovery(
                "/my-project",
                Map.of(
                        "issuer", HOSTED.url("/my-project"),
                        "jwks_uri", HOSTED.publishKeys("/jwk/securetoken@system.gserviceaccount.com", KEY),
                        "response_types_supported", List.of("id_token"),
                        "subject_types_supported", List.of("public"),
                        "id_token_signing_alg_values_supported", List.of("RS256")));
        HOSTED.publishDiscovery("/eu-west-1_Pool", Map.of("issuer", HOSTED.url("/eu-west-1_Pool"), "jwks_uri", keys));
        HOSTED.publishDiscovery("/" + TENANT + "/v2.0", Map.of("issuer", entraIssuer(TENANT), "jwks_uri", keys));
        HOSTED.publishDiscovery("/" + TENANT, Map.of("issuer", version1Issuer(TENANT), "jwks_uri", otherKeys));
        String scopedKeys = HOSTED.publish(
                "/common/discovery/v2.0/keys",
                Map.of(
                        "keys",
                        List.of(
                                with(jwk(KEY), "issuer", entraIssuer("{tenantid}")),
                                with(jwk(OTHER_KEY), "issuer", entraIssuer(PARTNER)))));
        for (String shared : List.of("/common", "/organizations")) {
            HOSTED.publishDiscovery(
                    shared + "/v2.0", Map.of("issuer", entraIssuer("{tenantid}"), "jwks_uri", scopedKeys));
            HOSTED.publishDiscovery(shared, Map.of("issuer", version1Issuer("{tenantid}"), "jwks_uri", otherKeys));
        }
    }

    @AfterAll
    static void stop() {
        HOSTED.close();
    }

    private static String entraIssuer(String tenant) {
        return HOSTED.url("/" + tenant + "/v2.0");
    }

    private static String version1Issuer(String tenant) {
        return "https://sts.windows.example/" + tenant + "/";
    }

    private static Map<String, Object> firebase(String uid) {
        return Map.of(
                "iss",
                HOSTED.url("/my-project"),
                "aud",
                "my-project",
                "sub",
                uid,
                "user_id",
                uid,
                "auth_time",
                1_700_000_000,
                "firebase",
                Map.of("sign_in_provider", "password"));
    }

    private static Map<String, Object> entra(String tenant, String audience) {
        return Map.of(
                "iss", entraIssuer(tenant),
                "aud", audience,
                "tid", tenant,
                "oid", "object-1",
                "sub", "pairwise-1",
                "scp", "access_as_user",
                "ver", "2.0");
    }

    private static Map<String, Object> entraVersion1(String tenant, String audience) {
        return with(entra(tenant, audience), "iss", version1Issuer(tenant), "ver", "1.0");
    }

    private static Response me(String token) {
        return SERVER.bearer(token).get("/auth/me");
    }

    private static String userOf(String token) {
        return me(token).json().get("user_id").asText();
    }

    private static void assertInvalid(String... tokens) {
        Stream.of(tokens).forEach(token -> me(token).expectProblem(401, "token_invalid"));
    }

    @Test
    void noneOfThemGetsASignInButton() {
        assertThat(SERVER.anonymous().get("/auth/methods").json().get("providers"))
                .isEmpty();
        assertThat(SERVER.anonymous()
                        .get("/auth/oidc/firebase/sign-in")
                        .expect(404)
                        .text())
                .contains("unknown_provider");
    }

    @Test
    void aFirebaseIdTokenActsAsItsUserAlone() {
        Map<String, Object> claims = firebase("kD3xQ9");
        Client user = SERVER.bearer(sign(claims));

        user.get("/recommend/kD3xQ9").expect(200);
        user.get("/recommend/another").expect(403);
        me(sign(with(claims, "exp", Instant.now().getEpochSecond() - 1))).expectProblem(401, "token_expired");
        // All projects share Google's keys.
        assertInvalid(
                sign(with(claims, "aud", "other-project")),
                sign(with(claims, "iss", HOSTED.url("/other-project"))),
                sign(with(claims, "sub", "")),
                sign(OTHER_KEY, claims));
    }

    @Test
    void aCognitoAccessTokenIsCheckedByItsClientId() {
        Map<String, Object> access = Map.of(
                "iss", HOSTED.url("/eu-west-1_Pool"),
                "sub", "user-uuid",
                "client_id", "mobile-client",
                "token_use", "access",
                "cognito:groups", List.of("admin"));

        assertThat(userOf(sign(access))).isEqualTo("cognito:user-uuid");
        SERVER.bearer(sign(access)).get("/auth/events").expect(200);
        me(sign(with(access, "client_id", "other-client"))).expectProblem(401, "token_invalid", "client_id");
        assertInvalid(sign(with(access, "client_id", null, "aud", "web-client", "token_use", "id")));
    }

    @Test
    void anAdministratorOfAProviderMayRemoveTheLastOneWithAnAccount() {
        AccountHolder.of(SERVER, "admin");
        Client outsider = SERVER.bearer(sign(Map.of(
                "iss", HOSTED.url("/eu-west-1_Pool"),
                "sub", "operator",
                "client_id", "mobile-client",
                "token_use", "access",
                "cognito:groups", List.of("admin"))));
        String administrators = "/auth/accounts?role=admin&active=true";

        Probes.each(outsider.get(administrators), "user_id")
                .forEach(id -> outsider.delete("/auth/accounts/" + id).expect(204));

        assertThat(outsider.get(administrators).json().get("items")).isEmpty();
    }

    @Test
    void aClerkSessionTokenIsCheckedByItsOriginOrWhereItHasNoneByItsIssuer() {
        Map<String, Object> session = Map.of(
                "iss", "https://clerk.shop.example",
                "azp", "https://shop.example",
                "sub", "user_123",
                "sid", "sess_123",
                "sts", "active",
                "v", 2);

        assertThat(userOf(sign(session))).isEqualTo("clerk:user_123");
        assertThat(userOf(sign(with(session, "iss", "https://clerk.app.example", "azp", null))))
                .isEqualTo("native:user_123");
        assertInvalid(
                sign(with(session, "azp", "https://other.example")),
                sign(with(session, "azp", null)),
                sign(with(session, "iss", "https://clerk.other.example")),
                sign(with(session, "sts", "pending")));
    }

    @Test
    void bothVersionsOfAnEntraTenantsAccessTokensNameOneUser() {
        Map<String, Object> version1 = entraVersion1(TENANT, "api://api-id");

        assertThat(userOf(sign(entra(TENANT, "api-id")))).isEqualTo("entra:object-1");
        assertThat(userOf(sign(OTHER_KEY, version1))).isEqualTo("entra:object-1");
        assertInvalid(
                sign(KEY, version1),
                sign(entra(PARTNER, "api-id")),
                sign(OTHER_KEY, entraVersion1(PARTNER, "api://api-id")),
                sign(OTHER_KEY, with(version1, "iss", version1Issuer(PARTNER))),
                sign(with(entra(TENANT, "api-id"), "oid", null)));
    }

    @Test
    void entrasSharedIssuerAdmitsTheListedTenantsAndKeepsTheirUsersApart() {
        assertThat(Stream.of(TENANT, PARTNER).map(tenant -> userOf(sign(entra(tenant, "partner-api")))))
                .containsExactly("partners:" + TENANT + ":pairwise-1", "partners:" + PARTNER + ":pairwise-1");
        me(sign(OTHER_KEY, entraVersion1(PARTNER, "partner-api"))).expect(200);
        me(sign(entra(STRANGER, "open-api"))).expect(200);

        assertInvalid(
                sign(entra(STRANGER, "partner-api")),
                sign(OTHER_KEY, entraVersion1(STRANGER, "partner-api")),
                sign(with(entra(STRANGER, "partner-api"), "tid", TENANT)),
                sign(OTHER_KEY, with(entraVersion1(STRANGER, "partner-api"), "tid", TENANT)),
                sign(entra("{tenantid}", "open-api")));
    }

    @Test
    void aKeyThatEntraPublishesForOneTenantSignsForNoOther() {
        me(sign(OTHER_KEY, entra(PARTNER, "partner-api"))).expect(200);

        assertInvalid(sign(OTHER_KEY, entra(TENANT, "partner-api")));
    }

    @Test
    void aJwksAddressIsEnoughAndDoesNotCaptureKindredsOwnTokens() {
        Map<String, Object> claims = Map.of("aud", "kindred", "sub", 42);

        assertThat(userOf(sign(claims))).isEqualTo("own:42");
        assertThat(userOf(sign(OTHER_KEY, claims))).isEqualTo("second:42");
        me(sign(OTHER_KEY, with(claims, "exp", 1))).expectProblem(401, "token_expired");
        assertInvalid(sign(with(claims, "aud", "another-api")), sign(with(claims, "aud", null)));
        SERVER.user("7").get("/recommend/7").expect(200);
    }

    @Test
    void anIssuerBesideAJwksAddressIsAnyTextAndIsChecked() {
        Map<String, Object> claims = Map.of("iss", "my backend", "aud", "named-api", "sub", "42");

        assertThat(userOf(sign(claims))).isEqualTo("named:42");
        assertInvalid(sign(with(claims, "iss", "another backend")), sign(with(claims, "iss", null)));
    }

    @Test
    void onlyAVerifiedEmailOrPhoneNumberBecomesAnId() {
        Map<String, Object> byEmail = with(firebase("u1"), "aud", "by-email", "email", "ada@example.com");
        Map<String, Object> byPhone = with(firebase("u1"), "aud", "by-phone", "phone_number", "+15550100");

        me(sign(byEmail)).expectProblem(401, "token_invalid", "email_verified");
        assertInvalid(
                sign(with(byEmail, "email_verified", false)),
                sign(with(byEmail, "email_verified", "false")),
                sign(with(byPhone, "email", "ada@example.com", "email_verified", true)));
        assertThat(userOf(sign(with(byEmail, "email_verified", true)))).isEqualTo("ada@example.com");
        assertThat(userOf(sign(with(byPhone, "phone_number_verified", true)))).isEqualTo("tel:+15550100");
    }

    @Test
    void aTokenHasTheIdOfAnAccountOnlyIfBothSidesHaveVerifiedOneEmail() {
        AccountHolder member = AccountHolder.of(SERVER);
        Client admin = AccountHolder.admin(SERVER);
        Map<String, Object> namesake = firebase(member.userId());
        String owner = sign(with(namesake, "email", member.email(), "email_verified", true));

        me(sign(namesake)).expectProblem(401, "token_invalid", "has not joined");
        assertInvalid(owner);
        admin.patch(member.accountPath(), Map.of("verified", true)).expect(200);
        assertInvalid(
                sign(namesake),
                sign(with(namesake, "email", member.email(), "email_verified", false)),
                sign(with(namesake, "email", "other@example.com", "email_verified", true)));

        assertThat(userOf(owner)).isEqualTo(member.userId());
        admin.patch(member.accountPath(), Map.of("active", false)).expect(200);
        me(owner).expectProblem(401, "token_revoked");
    }
}
