package dev.kindred.auth.oidc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Node;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.auth.User;
import io.vertx.ext.auth.oauth2.OAuth2Auth;
import io.vertx.ext.auth.oauth2.OAuth2AuthorizationURL;
import io.vertx.ext.auth.oauth2.OAuth2FlowType;
import io.vertx.ext.auth.oauth2.OAuth2Options;
import io.vertx.ext.auth.oauth2.Oauth2Credentials;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One OpenID Connect provider. It is discovered when first needed, so one that is away cannot stop a start. */
public final class Provider {
    private static final Logger LOG = LoggerFactory.getLogger(Provider.class);
    private static final Duration FOR_GOOD = Duration.ofDays(36_500);

    private record Discovery(
            String issuer,
            String authorizationEndpoint,
            String tokenEndpoint,
            String jwksUri,
            @Nullable String userinfoEndpoint,
            @Nullable String endSessionEndpoint,
            @Nullable List<String> tokenEndpointAuthMethodsSupported) {}

    private record Discovered(Discovery document, OAuth2Auth client) {}

    private final Node node;
    private final ProviderSettings settings;
    private final String redirectUri;
    private final ProviderHttp http;
    private final Fetched<Discovered> discovered;
    private final ProviderKeys keys;

    Provider(Node node, ProviderSettings settings) {
        this.node = node;
        this.settings = settings;
        redirectUri = node.settings()
                .address()
                .link("/auth/oidc/" + settings.name() + "/callback")
                .orElseThrow();
        http = new ProviderHttp(node.vertx(), settings.name());
        discovered = new Fetched<>(this::discover, node.clock());
        keys = new ProviderKeys(
                node.vertx(),
                () -> endpoints()
                        .compose(found -> http.get(found.document().jwksUri(), null, ProviderKeys.Published.class)),
                node.clock());
    }

    public Future<String> authorizationUrl(String state, String nonce, String verifier) {
        OAuth2AuthorizationURL url = new OAuth2AuthorizationURL()
                .setRedirectUri(redirectUri)
                .setScopes(settings.scopes())
                .setState(state)
                .setCodeChallenge(Digests.base64Url(Digests.sha256(verifier)))
                .setCodeChallengeMethod("S256")
                .putAdditionalParameter("nonce", nonce);
        settings.audience().ifPresent(audience -> url.putAdditionalParameter("audience", audience));
        return endpoints().map(found -> found.client().authorizeURL(url));
    }

    /** Redeems the code, and validates the ID token as OpenID Connect Core 3.1.3.7 asks. */
    public Future<Person> identify(String code, String verifier, String nonce) {
        return endpoints()
                .compose(found -> redeem(found.client(), code, verifier)
                        .compose(tokens -> keys.verify(tokens.getString("id_token", ""))
                                .map(claims ->
                                        requireIdToken(claims, found.document().issuer(), nonce))
                                .compose(claims -> profile(found.document(), claims, tokens.getString("access_token"))
                                        .map(profile -> Person.of(settings, claims, profile)))));
    }

    boolean issuesAccessTokensLike(OutsideClaims unverified) {
        return sameIssuer(unverified.text("iss"))
                && settings.audience().filter(unverified.list("aud")::contains).isPresent();
    }

    Future<Person> verifyAccess(String token) {
        String audience = settings.audience().orElseThrow();
        return endpoints()
                .compose(found -> keys.verify(token).map(claims -> {
                    claims.require(
                            found.document().issuer(), audience, node.clock().instant());
                    // Where the audience is the client id, only the nonce tells an ID token from an access token.
                    if (audience.equals(settings.clientId())
                            && !claims.text("nonce").isEmpty()) {
                        throw Refusals.invalid();
                    }
                    return Person.of(settings, claims, claims);
                }));
    }

    /** Names the client rather than passing the ID token, which would then stand in a URL. */
    Future<Optional<String>> signOutUrl(String returnTo) {
        return endpoints()
                .map(found -> Optional.ofNullable(found.document().endSessionEndpoint())
                        .filter(url -> url.matches("https?://.*"))
                        .map(url -> url + (url.contains("?") ? "&" : "?") + "client_id="
                                + URLEncoder.encode(settings.clientId(), UTF_8) + "&post_logout_redirect_uri="
                                + URLEncoder.encode(returnTo, UTF_8)));
    }

    private Future<JsonObject> redeem(OAuth2Auth client, String code, String verifier) {
        Oauth2Credentials grant = new Oauth2Credentials()
                .setFlow(OAuth2FlowType.AUTH_CODE)
                .setCode(code)
                .setCodeVerifier(verifier)
                .setRedirectUri(redirectUri);
        return client.authenticate(grant)
                .timeout(ProviderHttp.TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
                .map(User::principal)
                .recover(failure -> {
                    String cause = String.valueOf(failure.getMessage()).replace(code, "...");
                    LOG.warn("The provider {} did not redeem a code: {}", settings.name(), Text.quote(cause));
                    return Future.failedFuture(
                            new Problem(400, "provider_refused", settings.name() + " did not confirm the sign-in"));
                });
    }

    private OutsideClaims requireIdToken(OutsideClaims claims, String issuer, String nonce) {
        claims.require(issuer, settings.clientId(), node.clock().instant());
        boolean forUs = claims.text("azp").equals(settings.clientId())
                || (claims.text("azp").isEmpty() && claims.list("aud").size() == 1);
        if (!forUs || !Digests.same(claims.text("nonce"), nonce)) {
            throw Refusals.invalid();
        }
        return claims;
    }

    /** Some providers keep the email out of the ID token. */
    private Future<OutsideClaims> profile(Discovery document, OutsideClaims claims, @Nullable String accessToken) {
        if (!claims.text("email").isEmpty()
                || document.userinfoEndpoint() == null
                || !settings.scopes().contains("email")) {
            return Future.succeededFuture(claims);
        }
        return http.get(document.userinfoEndpoint(), accessToken, JsonNode.class)
                .map(OutsideClaims::new)
                .map(info -> info.text("sub").equals(claims.text("sub")) ? info : claims);
    }

    private Future<Discovered> endpoints() {
        return discovered.get(FOR_GOOD);
    }

    private Future<Discovered> discover() {
        return http.get(
                        settings.issuer().replaceAll("/$", "") + "/.well-known/openid-configuration",
                        null,
                        Discovery.class)
                .map(document -> {
                    if (!sameIssuer(document.issuer())) {
                        throw http.unavailable("it calls itself " + document.issuer() + ", not " + settings.issuer());
                    }
                    return new Discovered(document, OAuth2Auth.create(node.vertx(), options(document)));
                });
    }

    private OAuth2Options options(Discovery document) {
        List<String> methods = requireNonNullElse(document.tokenEndpointAuthMethodsSupported(), List.of());
        boolean basic = methods.contains("client_secret_basic") || !methods.contains("client_secret_post");
        return new OAuth2Options()
                .setClientId(settings.clientId())
                .setClientSecret(settings.clientSecret().orElse(null))
                .setUseBasicAuthorization(basic && settings.clientSecret().isPresent())
                .setAuthorizationPath(document.authorizationEndpoint())
                .setTokenPath(document.tokenEndpoint())
                .setHttpClientOptions(ProviderHttp.options());
    }

    private boolean sameIssuer(String issuer) {
        return issuer.replaceAll("/$", "").equals(settings.issuer().replaceAll("/$", ""));
    }
}
