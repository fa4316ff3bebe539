package dev.kindred.recommender.recommend;

import dev.kindred.shared.Problem;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Those who want to know when a user's list may have changed. They are woken a few at a time: a new model concerns
 * them all at once, and ten thousand history queries in one burst would starve the requests.
 */
public final class Watchers {
    private static final int WOKEN_AT_ONCE = 16;

    /** Looks at the list again. It must return at once, and complete when it is done. */
    public interface Watcher {
        Future<?> wake();
    }

    private final Map<String, Set<Watcher>> byUser = new HashMap<>();
    // A user's own feedback goes ahead of a sweep over everyone.
    private final Set<Watcher> urgent = new LinkedHashSet<>();
    private final Set<Watcher> swept = new LinkedHashSet<>();
    private int awake;
    private volatile int count;

    /** Refuses one more than the user, or the instance, may have. */
    public synchronized void add(String userId, Watcher watcher, int maxPerUser, int maxInAll) {
        if (byUser.getOrDefault(userId, Set.of()).size() >= maxPerUser) {
            throw new Problem(
                            429, "too_many_streams", "this user already has " + maxPerUser + " open streams; close one")
                    .retryAfter(Duration.ofSeconds(1));
        }
        if (count >= maxInAll) {
            throw Problem.unavailable("overloaded", "this instance already has " + maxInAll + " open streams");
        }
        byUser.computeIfAbsent(userId, id -> new HashSet<>(2)).add(watcher);
        count = count + 1;
    }

    public synchronized void remove(String userId, Watcher watcher) {
        Set<Watcher> watchers = byUser.get(userId);
        if (watchers != null && watchers.remove(watcher)) {
            count = count - 1;
            urgent.remove(watcher);
            swept.remove(watcher);
            if (watchers.isEmpty()) {
                byUser.remove(userId);
            }
        }
    }

    public int count() {
        return count;
    }

    void tell(String userId) {
        if (count > 0) {
            synchronized (this) {
                urgent.addAll(byUser.getOrDefault(userId, Set.of()));
            }
            wakeSome();
        }
    }

    void tellAll() {
        synchronized (this) {
            byUser.values().forEach(swept::addAll);
        }
        wakeSome();
    }

    private void wakeSome() {
        for (Watcher next = take(); next != null; next = take()) {
            next.wake().onComplete(done -> {
                release();
                wakeSome();
            });
        }
    }

    private synchronized @Nullable Watcher take() {
        Iterator<Watcher> waiting = (urgent.isEmpty() ? swept : urgent).iterator();
        if (awake == WOKEN_AT_ONCE || !waiting.hasNext()) {
            return null;
        }
        Watcher next = waiting.next();
        waiting.remove();
        awake++;
        return next;
    }

    private synchronized void release() {
        awake--;
    }
}
