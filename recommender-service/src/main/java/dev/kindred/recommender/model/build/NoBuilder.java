package dev.kindred.recommender.model.build;

import dev.kindred.shared.Internal;

/** A build that only builders may make, while the cluster has none. */
@Internal
public final class NoBuilder extends RuntimeException {
    NoBuilder(String why) {
        super("no builder is in the cluster, and " + why);
    }
}
