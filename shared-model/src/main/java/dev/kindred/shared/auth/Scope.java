package dev.kindred.shared.auth;

import dev.kindred.shared.Internal;
import java.util.Locale;

/** What a key is for. */
@Internal
public enum Scope {
    RECOMMEND,
    EVENTS,
    CATALOG,
    BROWSER,
    METRICS,
    REPORTS,
    PRIVACY;

    private final String label = name().toLowerCase(Locale.ROOT);

    /** As it stands among an identity's roles. */
    public String label() {
        return label;
    }
}
