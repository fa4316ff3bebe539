package dev.kindred.shared.bus;

import java.util.Locale;

/** The services that a process can run. */
public enum Role {
    RECOMMENDER,
    AUTH,
    /** Makes models for the recommenders, and serves no lists. Beside a recommender in one process, it means nothing. */
    BUILDER;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
