package dev.kindred.recommender.model;

import dev.kindred.shared.Internal;

/** Work that is not begun, because running out of memory would end the server and the serving model with it. */
@Internal
public final class HeapTooSmall extends RuntimeException {

    public HeapTooSmall(String message) {
        super(message);
    }
}
