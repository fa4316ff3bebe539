package dev.kindred.recommender.engine;

import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The settings of the tuned profile, and how they came about.
 *
 * @param pinned the settings that the operator fixed
 * @param chosenOn the size of the data when they were chosen
 * @param traits what that data had
 * @param validation absent when there was too little data to validate
 */
public record Tuning(
        TunedSettings settings,
        Set<Setting> pinned,
        Counts chosenOn,
        Set<Trait> traits,
        @Nullable Validation validation) {

    public Tuning {
        pinned = Collections.unmodifiableSet(new TreeSet<>(pinned));
        traits = Collections.unmodifiableSet(new TreeSet<>(traits));
    }
}
