package dev.kindred.recommender.recommend.query;

import dev.kindred.shared.Internal;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The rules of a list, with the experiment that runs on them. A plain list has a scenario that is stored nowhere. */
@Internal
public record Scenario(int id, Rules rules, Optional<Trial> trial) {
    private static final int PLAIN = -1;
    private static final int PREVIEW = 0;

    /** @param variantOf the number of the variant for a user who has none yet */
    public record Trial(int id, List<Variant> variants, ToIntFunction<String> variantOf) {}

    public record Variant(String name, Rules rules) {}

    public static Scenario plain(Rules rules) {
        return new Scenario(PLAIN, rules, Optional.empty());
    }

    public static Scenario preview(Rules rules) {
        return new Scenario(PREVIEW, rules, Optional.empty());
    }

    /** Whether the caller wrote the rules, and gets the response of the plain routes. */
    public boolean isPlain() {
        return id == PLAIN;
    }

    public boolean isStored() {
        return id > PREVIEW;
    }

    /** Whether some filter reads the user's attributes. Each miss asks, and most have no filter to look at. */
    public boolean filtersByUser() {
        return (trial.isPresent() || !rules.filters().isEmpty())
                && allRules().flatMap(Rules::openFilters).anyMatch(FilterTemplate::needsUser);
    }

    public boolean searches() {
        return rules.source() == Source.SEARCH
                || (trial.isPresent() && allRules().anyMatch(some -> some.source() == Source.SEARCH));
    }

    /** Its own, and each variant's. */
    public Stream<Rules> allRules() {
        return Stream.concat(
                Stream.of(rules),
                trial.stream().flatMap(running -> running.variants().stream()).map(Variant::rules));
    }
}
