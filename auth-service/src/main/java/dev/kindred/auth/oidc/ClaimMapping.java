package dev.kindred.auth.oidc;

import dev.kindred.auth.account.Email;
import dev.kindred.auth.account.Roles;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a provider's claims become a person.
 *
 * @param userId a template with claims in braces
 * @param subjectClaim what stands in for {@code sub}, where that differs between one user's tokens
 */
record ClaimMapping(
        String userId, Optional<String> subjectClaim, String emailVerifiedClaim, Optional<String> rolesClaim) {
    private static final Pattern CLAIM = Pattern.compile("\\{([^{}]+)}");
    private static final Pattern TEMPLATE = Pattern.compile("([^{}]*" + CLAIM + "){1,8}");

    /** Claims that hold whatever their user typed, until the provider has checked it. */
    private static final Pattern CONTACT = Pattern.compile("(?i).*(mail(_?address)?|phone(_?number)?)");

    static ClaimMapping read(Settings settings, String prefix, String defaultUserId) {
        return new ClaimMapping(
                settings.optional(
                                prefix + "USER_ID",
                                "A new user's id, with claims in braces. Defaults to `name:{sub}`. An email or a phone number must be verified.",
                                ClaimMapping::template)
                        .orElse(defaultUserId),
                settings.optional(
                        prefix + "SUBJECT_CLAIM",
                        "The claim that names a user in place of `sub`, such as `uid` for Okta or `oid` for Entra.",
                        Function.identity()),
                settings.get(
                        prefix + "EMAIL_VERIFIED_CLAIM",
                        "email_verified",
                        "The claim that says that `email` is verified, such as `xms_edov` for Entra.",
                        Function.identity()),
                settings.optional(
                        prefix + "ROLES_CLAIM",
                        "The claim that lists a user's roles, such as `realm_access.roles`.",
                        Function.identity()));
    }

    private static String template(String value) {
        Values.require(TEMPLATE.matcher(value).matches(), "must end in a claim in braces, such as {sub} or corp:{sub}");
        return value;
    }

    /** @param profile where the email is: the token itself, or the provider's user info */
    Attestation ofIdToken(String issuer, OutsideClaims token, OutsideClaims profile) {
        String subject = subjectClaim
                .map(claim -> value(claim, token, profile))
                .filter(value -> !value.isEmpty())
                .orElse(token.text("sub"));
        List<String> subjects = Stream.concat(Stream.of(token.text("sub"), subject), Dialects.lastingId(token).stream())
                .distinct()
                .toList();
        return attest(issuer, subject, subjects, token, profile);
    }

    /** Here a subject claim must be present, and {@code sub} may be a login that passes from one user to another. */
    Attestation ofAccessToken(String issuer, OutsideClaims token) {
        String subject = value(subjectClaim.orElse("sub"), token, token);
        if (subject.isEmpty()) {
            throw Refusals.invalid("the token has no " + subjectClaim.orElse("sub") + " claim to name its user");
        }
        List<String> subjects = subjectClaim.isPresent() ? List.of(subject) : Dialects.accessSubjects(token);
        return attest(issuer, subject, subjects, token, token);
    }

    private Attestation attest(
            String issuer, String subject, List<String> subjects, OutsideClaims token, OutsideClaims profile) {
        String id = CLAIM.matcher(userId).replaceAll(claim -> {
            String value = claim.group(1).equals("sub") ? subject : value(claim.group(1), token, profile);
            if (value.isEmpty()) {
                throw noUserId();
            }
            return Matcher.quoteReplacement(value);
        });
        if (Text.idFault(id) != null || subjects.stream().anyMatch(name -> Text.idFault(name) != null)) {
            throw noUserId();
        }
        Person person = new Person(issuer, subject, id, verifiedEmail(profile), roles(token), token.expiresAt());
        return new Attestation(person, subjects);
    }

    /** Refuses an address or a number that may be another person's. */
    private String value(String claim, OutsideClaims token, OutsideClaims profile) {
        OutsideClaims source = token.text(claim).isEmpty() && claim.equals("email") ? profile : token;
        String value = source.text(claim);
        String proof = claim.equals("email") ? emailVerifiedClaim : claim + "_verified";
        boolean trusted = value.isEmpty()
                || !CONTACT.matcher(claim).matches()
                || source.isTrue(proof)
                || verifiedEmail(profile)
                        .filter(email -> email.address().equalsIgnoreCase(value))
                        .isPresent();
        if (!trusted) {
            throw Refusals.invalid("the user id is made from " + claim + ", which the provider has not verified: "
                    + proof + " is not true");
        }
        return value;
    }

    private Optional<Email> verifiedEmail(OutsideClaims profile) {
        return Email.parse(profile.text("email")).filter(given -> profile.isTrue(emailVerifiedClaim));
    }

    private Set<String> roles(OutsideClaims token) {
        return Roles.among(rolesClaim.map(token::list).orElse(List.of()));
    }

    private RuntimeException noUserId() {
        return Refusals.invalid("the token's claims make no user id of the form " + userId);
    }
}
