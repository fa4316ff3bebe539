package dev.kindred.recommender.catalog.attribute;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import java.util.Locale;

/** Who may read an attribute, and filter and sort on it. Each includes those who come after. */
@Internal
public enum Visibility {
    PUBLIC,
    USERS,
    PRIVATE;

    /** The most guarded attributes that a caller may see. */
    public static Visibility clearanceOf(Identity caller) {
        if (caller.mayInspect()) {
            return PRIVATE;
        }
        return caller.isUser() ? USERS : PUBLIC;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
