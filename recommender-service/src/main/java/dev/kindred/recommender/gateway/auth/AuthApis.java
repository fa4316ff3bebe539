package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.shared.startup.Node;
import java.util.List;

/** The routes that the gateway translates into questions for the auth service. */
public final class AuthApis {
    private AuthApis() {}

    public static List<Api> all(Node node, Authenticator authenticator) {
        return List.of(new TokensApi(node.bus(), authenticator));
    }
}
