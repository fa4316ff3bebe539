package dev.kindred.auth.oidc;

import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Node;
import io.vertx.core.Future;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The configured providers. */
public final class Providers {
    private static final long SIGN_OUT_LOOKUP_SECONDS = 2;

    private final Map<String, Provider> byName = new LinkedHashMap<>();
    private final ReturnAddresses returnAddresses;

    public Providers(Node node, OidcSettings settings) {
        settings.providers.forEach(provider -> byName.put(provider.name(), new Provider(node, provider)));
        returnAddresses = settings.returnAddresses;
    }

    public List<String> names() {
        return List.copyOf(byName.keySet());
    }

    public Provider named(String name) {
        Provider provider = byName.get(name);
        if (provider == null) {
            throw Problem.notFound("unknown_provider", "there is no provider " + Text.quote(name));
        }
        return provider;
    }

    public String returnAddress(@Nullable String wanted) {
        return returnAddresses.require(wanted);
    }

    /** Empty if the provider has no such page, is away, or is no longer configured. */
    public Future<Optional<String>> signOutUrl(String name) {
        return Future.succeededFuture(name)
                .compose(known -> named(known).signOutUrl(returnAddresses.console()))
                .timeout(SIGN_OUT_LOOKUP_SECONDS, TimeUnit.SECONDS)
                .otherwise(Optional.empty());
    }

    /** Empty unless the token claims to come from a provider whose access tokens are accepted. */
    public Optional<Future<Person>> verifyAccess(String token) {
        if (byName.isEmpty()) {
            return Optional.empty();
        }
        OutsideClaims claimed = OutsideClaims.unverified(token);
        return byName.values().stream()
                .filter(provider -> provider.issuesAccessTokensLike(claimed))
                .findFirst()
                .map(provider -> provider.verifyAccess(token));
    }
}
