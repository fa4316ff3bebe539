package dev.kindred.shared.startup;

import dev.kindred.shared.bus.Role;
import java.util.OptionalInt;

/** A service whose settings have been read. Both methods are called off the event loops, and may block. */
public interface Service {
    Role role();

    /** Returns once the service answers. */
    void start(Node node);

    /** Finishes the work in hand. Also called after a start that failed halfway. */
    void stop();

    /** The port that the service answers HTTP on, if it does. */
    default OptionalInt httpPort() {
        return OptionalInt.empty();
    }
}
