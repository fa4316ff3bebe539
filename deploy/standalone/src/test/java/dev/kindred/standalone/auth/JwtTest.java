package dev.kindred.standalone.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Secrets;
import dev.kindred.shared.Sha256;
import dev.kindred.shared.auth.DigestCalls;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.time.Duration;
import java.util.Base64;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class JwtTest {
    private static final String OLD = "the-old-secret-0123456789-0123456789";
    private static final String NEW = "the-new-secret-0123456789-0123456789";
    private static final String ED25519_KEY_PREFIX = "302a300506032b6570032100";

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer().with("SECRETS", OLD);

    private static String issue(TestServer server) {
        return server.service()
                .post("/auth/tokens", Map.of("user_id", 7))
                .json()
                .get("access_token")
                .asText();
    }

    private static byte[] bytes(String base64) {
        return Base64.getUrlDecoder().decode(base64);
    }

    private static ObjectNode part(String token, int index) {
        return Json.readOwn(bytes(token.split("\\.", -1)[index]), ObjectNode.class);
    }

    private static String unsigned(JsonNode header, JsonNode claims) {
        return Digests.base64Url(Json.write(header)) + "." + Digests.base64Url(Json.write(claims));
    }

    private static JsonNode keys(TestServer server) {
        return server.anonymous().get("/.well-known/jwks.json").json().get("keys");
    }

    /** The token with one claim replaced, under the server's own key. */
    private static String resigned(String token, String claim, String value) {
        byte[] content =
                unsigned(part(token, 0), part(token, 1).put(claim, value)).getBytes(UTF_8);
        byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
        new Ed25519PrivateKeyParameters(
                        new Secrets(List.of(OLD)).keys("jwt.EdDSA").get(0))
                .sign(Ed25519.Algorithm.Ed25519, null, content, 0, content.length, signature, 0);
        return new String(content, UTF_8) + "." + Digests.base64Url(signature);
    }

    private static void assertInvalid(String token) {
        SERVER.bearer(token).get("/auth/me").expectProblem(401, "token_invalid");
    }

    @Test
    void anotherImplementationVerifiesATokenWithThePublishedKey() throws GeneralSecurityException {
        String token = issue(SERVER);
        JsonNode key = keys(SERVER).get(0);
        String encoded =
                ED25519_KEY_PREFIX + HexFormat.of().formatHex(bytes(key.get("x").asText()));
        Signature check = Signature.getInstance("Ed25519", "SunEC");
        check.initVerify(KeyFactory.getInstance("Ed25519")
                .generatePublic(new X509EncodedKeySpec(HexFormat.of().parseHex(encoded))));
        check.update(token.substring(0, token.lastIndexOf('.')).getBytes(UTF_8));

        assertThat(check.verify(bytes(token.substring(token.lastIndexOf('.') + 1))))
                .isTrue();
        assertThat(part(token, 0).get("kid")).isEqualTo(key.get("kid"));
        assertThat(part(token, 1).get("sub").textValue()).isEqualTo("7");
    }

    @Test
    void tamperedUnsignedAndWronglySignedTokensAreRefused() {
        String token = issue(SERVER);
        String signature = token.substring(token.lastIndexOf('.'));
        String none = unsigned(part(token, 0).put("alg", "none"), part(token, 1));
        String symmetric = unsigned(part(token, 0).put("alg", "HS256"), part(token, 1));
        byte[] publicKey = bytes(keys(SERVER).at("/0/x").asText());
        byte[] otherAlgorithmsKey = new Secrets(List.of(OLD)).keys("jwt.HS256").get(0);

        assertInvalid(unsigned(part(token, 0), part(token, 1).put("sub", "8")) + signature);
        Stream.of(none, none + ".", none + signature, token.replace(signature, "."), token + "=", "eyJ.e30.e30")
                .forEach(JwtTest::assertInvalid);
        assertInvalid(symmetric + "." + Digests.base64Url(Digests.hmac(publicKey, symmetric)));
        assertInvalid(symmetric + "." + Digests.base64Url(Digests.hmac(otherAlgorithmsKey, symmetric)));
    }

    @Test
    void theIssuerTheAudienceAndTheTypeAreCheckedEvenUnderTheRightKey() {
        String token = issue(SERVER);

        SERVER.bearer(resigned(token, "jti", "harmless")).get("/auth/me").expect(200);
        assertInvalid(resigned(token, "iss", "someone-else"));
        assertInvalid(resigned(token, "aud", "another-api"));
        assertInvalid(resigned(token, "typ", "refresh"));
    }

    @Test
    void aDigestConfirmsOnlyATokenThatWasVerifiedAndStillStands() {
        String unseen = issue(SERVER);
        String loggedOut = issue(SERVER);
        String good = issue(SERVER);
        SERVER.bearer(loggedOut).post("/auth/logout", null).expect(204);
        SERVER.bearer(good).get("/auth/me").expect(200);

        await().untilAsserted(
                        () -> assertThat(confirmed(unseen, loggedOut, good)).containsExactly(2));
        SERVER.clock().advance(Duration.ofDays(1));

        assertThat(confirmed(good)).isEmpty();
    }

    private static int[] confirmed(String... tokens) {
        ByteBuffer digests = ByteBuffer.allocate(tokens.length * DigestCalls.DIGEST_BYTES);
        Stream.of(tokens).map(Sha256::of).forEach(digests::put);
        DigestCalls.Answer answer = SERVER.node()
                .bus()
                .ask(DigestCalls.CONFIRM, new DigestCalls.Question(digests.array()))
                .await();
        return BitSet.valueOf(answer.confirmed()).stream().toArray();
    }

    /** Spring Security verifies with this library. */
    @Test
    void nimbusVerifiesRs256AndEs256AndChangingToThemSignsNobodyOut() throws Exception {
        try (TestServer server =
                AccountHolder.lenientServer().with("SECRETS", OLD).start()) {
            String earlier = issue(server);
            for (JWSAlgorithm algorithm : List.of(JWSAlgorithm.RS256, JWSAlgorithm.ES256)) {
                server.with("JWT_ALGORITHM", algorithm.getName()).restart();
                String token = issue(server);
                JWKSet published = JWKSet.parse(
                        server.anonymous().get("/.well-known/jwks.json").text());
                DefaultJWTProcessor<SecurityContext> nimbus = new DefaultJWTProcessor<>();
                nimbus.setJWSKeySelector(new JWSVerificationKeySelector<>(algorithm, new ImmutableJWKSet<>(published)));

                assertThat(nimbus.process(token, null).getSubject()).isEqualTo("7");
                assertThat(published.getKeys()).singleElement().matches(key -> !key.isPrivate());
                server.bearer(token).get("/auth/me").expect(200);
                server.bearer(earlier).get("/auth/me").expect(200);
                earlier = token;
            }
        }
    }

    @Test
    void secretsRotateWithoutSigningAnyoneOutAndARevocationSurvivesARestart() throws IOException {
        try (TestServer server =
                AccountHolder.lenientServer().with("SECRETS", OLD).start()) {
            String before = issue(server);
            String revoked = issue(server);
            server.bearer(revoked).post("/auth/logout", null).expect(204);
            Map<String, String> refresh = Map.of(
                    "refresh_token",
                    AccountHolder.of(server)
                            .logIn(AccountHolder.PASSWORD)
                            .json()
                            .get("refresh_token")
                            .asText());

            server.with("SECRETS", NEW + "," + OLD).restart();
            String during = issue(server);
            server.bearer(before).get("/auth/me").expect(200);
            server.bearer(revoked).get("/auth/me").expectProblem(401, "token_revoked");
            assertThat(keys(server).findValues("kid"))
                    .containsExactly(part(during, 0).get("kid"), part(before, 0).get("kid"));

            server.with("SECRETS", NEW).restart();
            server.bearer(before).get("/auth/me").expectProblem(401, "token_invalid");
            server.bearer(during).get("/auth/me").expect(200);
            server.anonymous().post("/auth/refresh", refresh).expect(200);

            server.with("JWT_ALGORITHM", "HS256").restart();
            assertThat(part(issue(server), 0).get("alg").asText()).isEqualTo("HS256");
            server.user("7").get("/auth/me").expect(200);
            server.bearer(during).get("/auth/me").expectProblem(401, "token_invalid");
            assertThat(keys(server)).isEmpty();
        }
    }
}
