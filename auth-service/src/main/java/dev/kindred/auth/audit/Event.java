package dev.kindred.auth.audit;

import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.ClientAddress;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An event as it is being described. */
public final class Event {
    private final AuthEvent.Type type;
    private final String ip;
    private @Nullable String userId;
    private @Nullable String email;
    private @Nullable String actor;
    private @Nullable String reason;
    private boolean byService;

    public Event(AuthEvent.Type type, ClientAddress client) {
        this.type = type;
        this.ip = client.ip();
    }

    public static Event by(Caller caller, AuthEvent.Type type) {
        Event event = new Event(type, caller.client()).actor(caller.name());
        event.byService = !caller.verdict().identity().isUser();
        return event;
    }

    public Event user(@Nullable String value) {
        userId = value;
        return this;
    }

    public Event email(@Nullable String value) {
        email = value;
        return this;
    }

    public Event actor(@Nullable String value) {
        actor = value;
        return this;
    }

    public Event reason(String value) {
        reason = value;
        return this;
    }

    boolean isByService() {
        return byService;
    }

    AuthEvent at(Instant time) {
        return new AuthEvent(time, type, userId, email, actor, ip, reason);
    }
}
