package dev.kindred.shared.auth;

import dev.kindred.shared.Internal;
import java.util.HexFormat;

/**
 * A visitor's id is {@code kv_}, 8 hex digits for their cohort, and 24 random ones. A cohort is the visitors that one
 * network made on one day. Anyone can make visitors, so whatever counts people counts cohorts.
 */
@Internal
public final class VisitorIds {
    public static final String PREFIX = "kv_";
    public static final int COHORT_BYTES = 4;
    public static final int RANDOM_BYTES = 12;

    /** The whole form, for Java and PostgreSQL alike. */
    public static final String PATTERN = "^" + PREFIX + "[0-9a-f]{" + 2 * (COHORT_BYTES + RANDOM_BYTES) + "}$";

    private static final int COHORT_END = PREFIX.length() + 2 * COHORT_BYTES;
    private static final int LENGTH = COHORT_END + 2 * RANDOM_BYTES;

    private VisitorIds() {}

    /** The last id, in sort order, that {@link #personOf} turns into this person. */
    public static String lastIdOf(String person) {
        String last = person + "f".repeat(2 * RANDOM_BYTES);
        return isVisitor(last) ? last : person;
    }

    /** The start of a visitor's id, which their cohort shares. Any other id is returned as it is. */
    public static String personOf(String userId) {
        return isVisitor(userId) ? userId.substring(0, COHORT_END) : userId;
    }

    public static boolean isVisitor(String userId) {
        if (userId.length() != LENGTH || !userId.startsWith(PREFIX)) {
            return false;
        }
        for (int i = PREFIX.length(); i < LENGTH; i++) {
            char digit = userId.charAt(i);
            if (!HexFormat.isHexDigit(digit) || Character.isUpperCase(digit)) {
                return false;
            }
        }
        return true;
    }
}
