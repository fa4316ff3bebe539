package dev.kindred.shared.bus;

import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The services that a process can run. */
public enum Role {
    RECOMMENDER,
    AUTH,
    /** Makes models for the recommenders, and serves no lists. Beside a recommender in one process, it means nothing. */
    BUILDER;

    /** Passes over labels that this release does not know. */
    @Internal
    public static Set<Role> labelled(Collection<String> labels) {
        return Arrays.stream(values())
                .filter(role -> labels.contains(role.label()))
                .collect(Collectors.toUnmodifiableSet());
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
