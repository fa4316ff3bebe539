package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.api.Uploads;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.PublicAddress;
import java.util.List;

/** The routes that the gateway translates into questions for the auth service. */
public final class AuthApis {
    private AuthApis() {}

    /** @deprecated Sets no limit on new visitors. */
    @Deprecated
    public static List<Api> all(Node node, Authenticator authenticator, Uploads uploads) {
        return all(node, authenticator, uploads, new NewVisitors(node, authenticator, VisitorLimits.NONE));
    }

    @Internal
    public static List<Api> all(Node node, Authenticator authenticator, Uploads uploads, NewVisitors visitors) {
        Bus bus = node.bus();
        KeysApi keys = new KeysApi(bus, authenticator, visitors);
        PublicAddress address = node.settings().address();
        return List.of(
                keys,
                new TokensApi(bus, authenticator, keys),
                new AccountsApi(bus, authenticator, address),
                new SessionsApi(bus, authenticator, address),
                new MailApi(bus, authenticator),
                new AccountImportApi(bus, authenticator, uploads));
    }
}
