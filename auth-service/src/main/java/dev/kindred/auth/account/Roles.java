package dev.kindred.auth.account;

import dev.kindred.shared.Problem;
import java.util.Set;
import java.util.regex.Pattern;

/** Roles are short names. Only {@code admin} means anything to Kindred; the rest are for those who read its tokens. */
public final class Roles {
    public static final int MAX_COUNT = 32;

    static final String EXPECTED = "must be at most 32 names of 1 to 64 letters, digits and _.:/-";

    private static final Pattern NAME = Pattern.compile("[\\w.:/-]{1,64}");

    private Roles() {}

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
