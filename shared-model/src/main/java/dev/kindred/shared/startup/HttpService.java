package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;

/** A service that takes over the {@link HttpPort}, on which only health is answered until then. */
@Internal
public interface HttpService extends Service {
    /** Called before the start. The service runs the step, which blocks, as soon as it listens on every event loop. */
    void whenListening(Runnable step);
}
