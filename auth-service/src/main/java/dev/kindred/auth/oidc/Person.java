package dev.kindred.auth.oidc;

import dev.kindred.auth.account.Email;
import dev.kindred.auth.account.Roles;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Collectors;

/**
 * Someone whom a provider vouches for.
 *
 * @param userId the id that the claims map to, which holds unless the person has joined another account
 */
public record Person(
        String issuer,
        String subject,
        String userId,
        Optional<Email> verifiedEmail,
        Set<String> roles,
        Instant expiresAt) {
    /** @param profile where the email is: the token itself, or the provider's user info */
    static Person of(ProviderSettings provider, OutsideClaims claims, OutsideClaims profile) {
        Matcher template = ProviderSettings.USER_ID.matcher(provider.userId());
        String claim = template.matches() ? claims.text(template.group(2)) : "";
        if (claim.isEmpty() || Text.idFault(template.group(1) + claim) != null) {
            throw new Problem(
                    401, "token_invalid", "the token's claims make no user id of the form " + provider.userId());
        }
        Set<String> roles = provider.rolesClaim().map(claims::list).orElse(List.of()).stream()
                .filter(Roles::isName)
                .sorted(Comparator.comparing(role -> !role.equals(Identity.ADMIN)))
                .limit(Roles.MAX_COUNT)
                .collect(Collectors.toUnmodifiableSet());
        Optional<Email> email = Email.parse(profile.text("email"))
                .filter(given -> profile.text("email_verified").equals("true"));
        return new Person(
                claims.text("iss"), claims.text("sub"), template.group(1) + claim, email, roles, claims.expiresAt());
    }
}
