package dev.kindred.shared.bus;

import java.time.Duration;

/**
 * News that every instance of one service must hear.
 *
 * @param patience how long an instance may take to act on it; one that falls silent is not waited for that long
 */
public record Topic<M>(String name, Class<M> type, Role audience, Duration patience) {
    static final Duration USUAL_PATIENCE = Duration.ofSeconds(2);

    public Topic(String name, Class<M> type, Role audience) {
        this(name, type, audience, USUAL_PATIENCE);
    }
}
