package dev.kindred.recommender.load;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import it.unimi.dsi.fastutil.HashCommon;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * So many requests a minute for each caller, on this instance, all of which may come at once. It keeps one number for
 * each: the time at which their allowance is whole again (the generic cell rate algorithm). Callers whose allowance is whole
 * are soon forgotten, which loses nothing, and leaves so few that they stay in the processor's cache.
 */
@Internal
public final class RateLimit {
    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final long WINDOW_MICROS = TimeUnit.MILLISECONDS.toMicros(WINDOW.toMillis());
    private static final int SHARDS = 16;
    private static final int MAX_CALLERS_PER_SHARD = 200_000 / SHARDS;
    private static final int FEW_CALLERS = 64;

    private static final class Shard {
        private Map<String, Long> wholeAt = new HashMap<>();
        private int tidyAt = FEW_CALLERS;

        /** Spends the cost if that leaves a debt of at most the limit. Returns by how much it would be more. */
        synchronized long spend(String caller, long now, long cost, long limit) {
            long whole = Math.max(now, wholeAt.getOrDefault(caller, now)) + cost;
            if (whole - now <= limit && wholeAt.put(caller, whole) == null && wholeAt.size() > tidyAt) {
                tidy(now);
            }
            return whole - now - limit;
        }

        /** Of too many callers, those who owe least are let off. */
        private void tidy(long now) {
            wholeAt.values().removeIf(whole -> whole <= now);
            if (wholeAt.size() > MAX_CALLERS_PER_SHARD / 2) {
                long median = wholeAt.values().stream()
                        .mapToLong(whole -> whole)
                        .sorted()
                        .toArray()[wholeAt.size() / 2];
                wholeAt.values().removeIf(whole -> whole <= median);
            }
            if (tidyAt > FEW_CALLERS) {
                // A map keeps the largest table that it ever had.
                wholeAt = new HashMap<>(wholeAt);
            }
            tidyAt = Math.max(FEW_CALLERS, 2 * wholeAt.size());
        }
    }

    private final int perMinute;
    private final String rule;
    private final Clock clock;
    private final Shard[] shards = Stream.generate(Shard::new).limit(SHARDS).toArray(Shard[]::new);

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
        long wait = shardOf(caller).spend(caller, now(), micros(1), WINDOW_MICROS);
        if (wait > 0) {
            throw new Problem(429, "rate_limited", rule + "; try again later")
                    .retryAfter(Duration.of(wait, ChronoUnit.MICROS));
        }
    }

    /** Counts an admitted request as this many more. The caller's next requests wait for any excess. */
    public void charge(String caller, int requests) {
        if (perMinute > 0 && requests > 0) {
            shardOf(caller).spend(caller, now(), micros(requests), Long.MAX_VALUE);
        }
    }

    private Shard shardOf(String caller) {
        return shards[HashCommon.mix(caller.hashCode()) & (SHARDS - 1)];
    }

    private long micros(int requests) {
        return WINDOW_MICROS * requests / perMinute;
    }

    private long now() {
        return TimeUnit.MILLISECONDS.toMicros(clock.millis());
    }
}
