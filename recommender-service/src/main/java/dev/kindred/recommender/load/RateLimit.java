package dev.kindred.recommender.load;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * So many requests a minute for each caller, on this instance, all of which may come at once. It keeps one number for
 * each: the time at which their allowance is whole again (the generic cell rate algorithm).
 */
@Internal
public final class RateLimit {
    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final long WINDOW_MICROS = TimeUnit.MILLISECONDS.toMicros(WINDOW.toMillis());
    private static final int MAX_CALLERS = 200_000;

    private final int perMinute;
    private final String rule;
    private final Clock clock;
    private final Cache<String, AtomicLong> wholeAt = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_CALLERS)
            .build();

    /** @param perMinute 0 for no limit */
    public RateLimit(int perMinute, Clock clock) {
        this(perMinute, "one user may make " + perMinute + " requests a minute", clock);
    }

    /** @param rule the limit in words, for the refusal */
    public RateLimit(int perMinute, String rule, Clock clock) {
        this.rule = rule;
        this.perMinute = perMinute;
        this.clock = clock;
    }

    /** Counts one request, or refuses it with a 429. */
    public void admit(String caller) {
        if (perMinute == 0) {
            return;
        }
        long now = now();
        // Forgetting a caller whose allowance is whole loses nothing, so the cache need not note that read.
        AtomicLong known = wholeAt.policy().getIfPresentQuietly(caller);
        AtomicLong whole = known != null && known.get() <= now ? known : wholeAt.get(caller, key -> new AtomicLong());
        long wait = whole.get() + micros(1) - now - WINDOW_MICROS;
        if (wait > 0) {
            throw new Problem(429, "rate_limited", rule + "; try again later")
                    .retryAfter(Duration.of(wait, ChronoUnit.MICROS));
        }
        spend(whole, now, 1);
    }

    /** Counts an admitted request as this many more. The caller's next requests wait for any excess. */
    public void charge(String caller, int requests) {
        if (perMinute > 0 && requests > 0) {
            spend(wholeAt.get(caller, key -> new AtomicLong()), now(), requests);
        }
    }

    private void spend(AtomicLong whole, long now, int requests) {
        whole.accumulateAndGet(micros(requests), (before, cost) -> Math.max(before, now) + cost);
    }

    private long micros(int requests) {
        return WINDOW_MICROS * requests / perMinute;
    }

    private long now() {
        return TimeUnit.MILLISECONDS.toMicros(clock.millis());
    }
}
