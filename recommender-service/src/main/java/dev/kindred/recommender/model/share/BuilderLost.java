package dev.kindred.recommender.model.share;

import dev.kindred.shared.Internal;

/** A builder left in the middle of a build. Nothing was stored, and those that remain can begin again at once. */
@Internal
public final class BuilderLost extends RuntimeException {
    BuilderLost(String message) {
        super(message);
    }
}
