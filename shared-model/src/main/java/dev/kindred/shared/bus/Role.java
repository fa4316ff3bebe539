package dev.kindred.shared.bus;

import java.util.Locale;

/** The services that a process can run. */
public enum Role {
    RECOMMENDER,
    AUTH;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
