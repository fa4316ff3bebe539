package dev.kindred.recommender.model.build;

import dev.kindred.shared.Internal;

/** A builder left in the middle of a build. Nothing was stored, and those that remain can begin again at once. */
@Internal
public final class BuilderLost extends RuntimeException {
    public BuilderLost(String message, Throwable cause) {
        super(message, cause);
    }
}
