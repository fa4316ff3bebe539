package dev.kindred.recommender.engine.feature;

import dev.kindred.recommender.engine.Signal;
import dev.kindred.recommender.engine.source.CandidateSource;
import dev.kindred.shared.Internal;
import java.util.Optional;

/** What a feature speaks for in an item's reasons. */
@Internal
public sealed interface FeatureCredit {
    /** A source, which knows its cause and the user's items behind it. */
    record ToSource(CandidateSource source) implements FeatureCredit {}

    /** The blend: one of its signals, or else all three by their parts in its score. */
    record ToBlend(Optional<Signal> signal) implements FeatureCredit {}

    /** Nothing: the feature describes the user, and only changes how others count. */
    record ToNothing() implements FeatureCredit {}
}
