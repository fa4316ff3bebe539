package dev.kindred.auth.oidc;

import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.startup.Node;
import io.vertx.core.Future;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Checks that a token is from one provider and is current. Whom it is meant for is left to the caller. */
final class ProviderTokens {

    /** @param issuer under which the token's user is known */
    record Verified(String issuer, OutsideClaims claims) {}

    /** A discovery document and the keys that go with it. Neither is fetched before it is needed. */
    private record Authority(Fetched<Discovery> document, ProviderKeys keys) {}

    private final Node node;
    private final ProviderSettings settings;
    private final ProviderHttp http;
    private final Authority current;
    private final Optional<Authority> entraVersion1;

    ProviderTokens(Node node, ProviderSettings settings, ProviderHttp http) {
        this.node = node;
        this.settings = settings;
        this.http = http;
        current = authority(() -> settings.issuer().orElseThrow(), this::requireOwnName);
        entraVersion1 = settings.entra().map(entra -> authority(entra::version1Address, UnaryOperator.identity()));
    }

    Future<Discovery> discovery() {
        return current.document().once();
    }

    /** Decided from the settings alone, so that other issuers' tokens cause no request. */
    boolean mayHaveIssued(OutsideClaims token) {
        String issuer = token.text("iss");
        if (version1Of(token).isPresent()) {
            return true;
        }
        return sharedTenants()
                .map(tenants ->
                        tenants.admits(token) && Discovery.sameIssuer(issuer, tenants.issuerOf(token.text("tid"))))
                .or(() -> settings.issuer().map(own -> Discovery.sameIssuer(issuer, own)))
                .orElse(true);
    }

    Future<Verified> verify(String token) {
        OutsideClaims claims = OutsideClaims.unverified(token);
        if (!mayHaveIssued(claims)) {
            throw Refusals.invalid("the token is from an issuer or a tenant that this server does not accept");
        }
        Authority authority = version1Of(claims).orElse(current);
        return requireDiscoveredIssuer(authority, claims)
                .compose(named -> authority.keys().verify(token, key -> maySign(key, claims)))
                .map(signed -> new Verified(
                        issuerOf(claims), claims.requireCurrent(node.clock().instant())));
    }

    private Future<Void> requireDiscoveredIssuer(Authority authority, OutsideClaims claims) {
        if (!settings.isDiscovered()) {
            return Future.succeededFuture();
        }
        return authority
                .document()
                .once()
                .compose(document -> isIssuerOf(claims, document.issuer())
                        ? Future.succeededFuture()
                        : Future.failedFuture(Refusals.invalid()));
    }

    /** Among the keys that all tenants share are some that may sign for one tenant only. */
    private boolean maySign(ProviderKeys.Jwk key, OutsideClaims claims) {
        return sharedTenants().isEmpty() || key.issuer() == null || isIssuerOf(claims, key.issuer());
    }

    private static boolean isIssuerOf(OutsideClaims claims, String issuer) {
        return claims.text("iss").equals(issuer.replace(EntraTenants.PLACEHOLDER, claims.text("tid")));
    }

    private String issuerOf(OutsideClaims claims) {
        if (settings.issuer().isEmpty()) {
            return settings.jwksUrl().orElseThrow();
        }
        return settings.entra()
                .filter(entra -> entra.isVersion1(claims))
                .map(entra -> entra.issuerOf(claims.text("tid")))
                .orElse(claims.text("iss"));
    }

    private Optional<Authority> version1Of(OutsideClaims token) {
        return settings.entra().filter(entra -> entra.isVersion1(token)).flatMap(entra -> entraVersion1);
    }

    private Optional<EntraTenants> sharedTenants() {
        return settings.entra().filter(EntraTenants::isShared);
    }

    private Authority authority(Supplier<String> address, UnaryOperator<Discovery> check) {
        Fetched<Discovery> document = new Fetched<>(
                () -> http.get(Discovery.address(address.get()), null, Discovery.class)
                        .map(check),
                node.clock());
        Supplier<Future<ProviderKeys.Published>> keys = () -> settings.jwksUrl()
                .map(Future::succeededFuture)
                .orElseGet(() -> document.once().map(Discovery::jwksUri))
                .compose(url -> http.get(url, null, ProviderKeys.Published.class));
        return new Authority(document, new ProviderKeys(node.vertx(), keys, node.clock()));
    }

    private Discovery requireOwnName(Discovery document) {
        String expected = sharedTenants()
                .map(tenants -> tenants.issuerOf(EntraTenants.PLACEHOLDER))
                .or(settings::issuer)
                .orElseThrow();
        if (!Discovery.sameIssuer(document.issuer(), expected)) {
            String advice = document.issuer().contains(EntraTenants.PLACEHOLDER)
                    ? "; name the tenants to accept in its TENANTS setting"
                    : "";
            throw http.unavailable("it calls itself " + document.issuer() + ", not " + expected + advice);
        }
        return document;
    }
}
