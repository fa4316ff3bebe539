package dev.kindred.recommender.gateway.auth;

import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.ClientAddress;
import io.vertx.core.Context;
import java.util.Set;

/** A standing interest in one request's credentials. */
public final class Watch {
    final PresentedCredentials credentials;
    final ClientAddress client;
    final Verdict verdict;
    volatile long checkedAt;

    private final Set<Watch> open;
    private final Context context;
    private final Runnable onEnd;

    Watch(
            Set<Watch> open,
            PresentedCredentials credentials,
            ClientAddress client,
            Verdict verdict,
            Context context,
            Runnable onEnd) {
        this.open = open;
        this.credentials = credentials;
        this.client = client;
        this.verdict = verdict;
        this.context = context;
        this.onEnd = onEnd;
    }

    /** Stops watching. Harmless after the end, or a second time. */
    public void cancel() {
        open.remove(this);
    }

    void end() {
        if (open.remove(this)) {
            context.runOnContext(back -> onEnd.run());
        }
    }
}
