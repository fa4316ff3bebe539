package dev.kindred.auth.account;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Roles are short names. Those that {@link Identity} names mean something to Kindred; the rest are for its tokens' readers. */
public final class Roles {
    public static final int MAX_COUNT = 32;

    static final String EXPECTED = "must be at most 32 names of 1 to 64 letters, digits and _.:/-";

    private static final Pattern NAME = Pattern.compile("[\\w.:/-]{1,64}");

    private static final Set<String> OWN = Set.of(Identity.ADMIN, Identity.EDITOR, Identity.VIEWER);

    private Roles() {}

    /** What an account can hold of a provider's roles. Where there are too many, Kindred's own are kept. */
    @Internal
    public static Set<String> among(List<String> claimed) {
        return claimed.stream()
                .filter(Roles::isName)
                .sorted(Comparator.comparing(role -> !OWN.contains(role)))
                .limit(MAX_COUNT)
                .collect(Collectors.toUnmodifiableSet());
    }

    public static boolean isName(String role) {
        return NAME.matcher(role).matches();
    }

    static boolean areValid(Set<String> roles) {
        return roles.size() <= MAX_COUNT && roles.stream().allMatch(Roles::isName);
    }

    static Set<String> require(Set<String> roles) {
        if (!areValid(roles)) {
            throw Problem.invalid("roles", EXPECTED);
        }
        return roles;
    }
}
