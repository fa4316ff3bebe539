package dev.kindred.auth.oidc;

import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One OpenID Connect provider.
 *
 * @param audience the {@code aud} of its access tokens for this API; without it they are not accepted
 * @param userId a template with one claim in braces
 */
record ProviderSettings(
        String name,
        String issuer,
        String clientId,
        Optional<String> clientSecret,
        List<String> scopes,
        Optional<String> audience,
        String userId,
        Optional<String> rolesClaim) {
    static final Pattern USER_ID = Pattern.compile("([^{}]*)\\{([^{}]+)}");

    private static final Pattern ISSUER = Pattern.compile(
            "(https://([\\w.-]+|\\[[\\p{XDigit}:]+])|http://(localhost|127\\.0\\.0\\.1|\\[::1]))(:\\d{1,5})?(/[\\w./~%-]*)?");

    static ProviderSettings read(Settings settings, String name) {
        String prefix = prefix(name);
        String scopes =
                settings.get(prefix + "SCOPES", "openid email profile", "The scopes to ask for.", Function.identity());
        return new ProviderSettings(
                name,
                settings.optional(
                                prefix + "ISSUER",
                                "The provider's issuer URL; `https`, except on loopback. Required.",
                                ProviderSettings::issuer)
                        .orElse(""),
                settings.optional(
                                prefix + "CLIENT_ID",
                                "Kindred's client id at the provider. Required.",
                                Function.identity())
                        .orElse(""),
                settings.secret(
                        prefix + "CLIENT_SECRET", "Its secret, unless it is a public client.", Function.identity()),
                Stream.concat(Stream.of("openid"), Values.list(scopes.replace(' ', ',')).stream())
                        .distinct()
                        .toList(),
                settings.optional(
                        prefix + "AUDIENCE",
                        "Accepts the provider's JWT access tokens with this `aud` as bearer tokens.",
                        Function.identity()),
                settings.optional(
                                prefix + "USER_ID",
                                "A new user's id, with one claim in braces. Defaults to `name:{sub}`.",
                                ProviderSettings::template)
                        .orElse(name + ":{sub}"),
                settings.optional(
                        prefix + "ROLES_CLAIM",
                        "The claim that lists a user's roles, such as `realm_access.roles`.",
                        Function.identity()));
    }

    static String prefix(String name) {
        return "OIDC_" + name.toUpperCase(Locale.ROOT).replace('-', '_') + "_";
    }

    private static String issuer(String value) {
        Values.require(
                ISSUER.matcher(value).matches(), "must be an https address such as https://accounts.example.com");
        return value;
    }

    private static String template(String value) {
        Values.require(
                USER_ID.matcher(value).matches(), "must end in one claim in braces, such as {sub} or corp:{sub}");
        return value;
    }

    @Override
    public String toString() {
        return name;
    }
}
