package dev.kindred.recommender.queries;

import dev.kindred.shared.Internal;
import java.util.List;

/** All sets of synonyms. An instance keeps the same object until they change. */
@Internal
public record Synonyms(List<SynonymSet> sets) {
    public static final Synonyms NONE = new Synonyms(List.of());
}
