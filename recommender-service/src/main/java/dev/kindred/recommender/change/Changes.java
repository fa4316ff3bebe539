package dev.kindred.recommender.change;

import dev.kindred.shared.bus.Broadcast;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.bus.Topic;
import io.vertx.core.Future;
import java.util.Collection;
import java.util.List;

/**
 * Tells every recommender what was committed. Whoever writes calls one of these after the commit, and acknowledges
 * the write only when it completes: by then no instance serves what was true before.
 */
public final class Changes {
    public record Users(List<String> userIds) {}

    public static final Topic<Users> FEEDBACK = new Topic<>("feedback", Users.class, Role.RECOMMENDER);
    public static final Topic<Done> ITEMS = new Topic<>("items", Done.class, Role.RECOMMENDER);
    public static final Topic<Done> IMPORT = new Topic<>("import", Done.class, Role.RECOMMENDER);

    private final Broadcast broadcast;

    public Changes(Broadcast broadcast) {
        this.broadcast = broadcast;
    }

    public Future<Void> feedbackOf(Collection<String> userIds) {
        return broadcast.tell(FEEDBACK, new Users(List.copyOf(userIds)));
    }

    /** Items were written, each with the revision that the SQL function next_revision() gave. */
    public Future<Void> items() {
        return broadcast.tell(ITEMS, Done.DONE);
    }

    /** Any item and any user's feedback may have changed. Also starts a rebuild in the background. */
    public Future<Void> imported() {
        return broadcast.tell(IMPORT, Done.DONE);
    }
}
