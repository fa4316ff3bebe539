package dev.kindred.recommender.transfer;

import dev.kindred.recommender.event.Event;
import java.util.HashSet;
import java.util.Set;

/**
 * Tells whether a file looks like a dump: each user's rows together, with no item twice for one type. It remembers one
 * user at a time, so a user who returns later can still prove it wrong.
 */
final class DumpDetector {

    private static final int LEAST_MEAN_RUN = 4;
    private static final int LONGEST_RUN = 100_000;

    private record Action(String itemId, String type) {}

    private Set<Action> run = new HashSet<>();
    private String user = Event.GUEST;
    private long rows;
    private long runs;
    private boolean repeats;

    void see(Event event) {
        if (repeats) {
            return;
        }
        if (!event.userId().equals(user)) {
            user = event.userId();
            run = new HashSet<>();
            runs++;
        }
        rows++;
        repeats = !run.add(new Action(event.itemId(), event.type())) || run.size() > LONGEST_RUN;
    }

    boolean isDump() {
        return !repeats && rows >= LEAST_MEAN_RUN * runs;
    }
}
