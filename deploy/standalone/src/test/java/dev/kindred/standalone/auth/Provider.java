package dev.kindred.standalone.auth;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import dev.kindred.standalone.fixture.Client;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Set;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import no.nav.security.mock.oauth2.OAuth2Config;
import no.nav.security.mock.oauth2.http.NettyWrapper;
import no.nav.security.mock.oauth2.token.DefaultOAuth2TokenCallback;
import no.nav.security.mock.oauth2.token.KeyProvider;
import no.nav.security.mock.oauth2.token.OAuth2TokenProvider;

/** NAV's mock-oauth2-server on loopback: an OpenID Connect provider that signs in whoever the test names. */
final class Provider implements AutoCloseable {
    static final String CLIENT_ID = "kindred-client";
    static final String AUDIENCE = "kindred-api";

    private static final long TOKEN_SECONDS = 3_600;

    private MockOAuth2Server server;

    Provider() throws JOSEException {
        start(0);
        // Its first answers are slow, and on a busy machine would outlast Kindred's patience.
        warmUp(server.wellKnownUrl("corp").uri());
        warmUp(server.jwksUrl("corp").uri());
        accessToken("corp", "nobody", AUDIENCE, Map.of());
    }

    private static void warmUp(URI address) {
        Client.exchange(HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.discarding());
    }

    String issuer(String name) {
        return server.issuerUrl(name).toString();
    }

    /** Who will be at the keyboard in the next sign-in. */
    void expect(String name, String subject, Map<String, ?> claims) {
        server.enqueueCallback(person(name, subject, AUDIENCE, claims));
    }

    String accessToken(String name, String subject, String audience, Map<String, ?> claims) {
        return server.issueToken(name, CLIENT_ID, person(name, subject, audience, claims))
                .serialize();
    }

    /** Comes back at the same address with a new key. */
    void rotateKey() throws JOSEException {
        int port = server.baseUrl().port();
        server.shutdown();
        start(port);
    }

    private static DefaultOAuth2TokenCallback person(
            String name, String subject, String audience, Map<String, ?> claims) {
        return new DefaultOAuth2TokenCallback(name, subject, "JWT", List.of(audience), claims, TOKEN_SECONDS);
    }

    private void start(int port) throws JOSEException {
        KeyProvider keys = new KeyProvider(List.of(new RSAKeyGenerator(RSAKeyGenerator.MIN_KEY_SIZE_BITS).generate()));
        server = new MockOAuth2Server(new OAuth2Config(
                false, null, null, false, new OAuth2TokenProvider(keys), Set.of(), new NettyWrapper()));
        server.start(InetAddress.getLoopbackAddress(), port);
    }

    @Override
    public void close() {
        server.shutdown();
    }
}
