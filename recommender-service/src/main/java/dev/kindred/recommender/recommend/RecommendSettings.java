package dev.kindred.recommender.recommend;

import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.time.Duration;

/** The per-user cache and the event streams. */
public record RecommendSettings(
        Duration cacheTtl, long cacheBytes, int streamsPerUser, int maxStreams, Duration heartbeat) {
    private static final int MOST_STREAMS = 1_000_000;

    public static RecommendSettings read(Settings settings) {
        return new RecommendSettings(
                settings.get(
                        "USER_CACHE_TTL",
                        "300s",
                        "How long a user's list is cached; 0 turns that cache off.",
                        Values::duration),
                Math.min(
                        settings.get(
                                "USER_CACHE_SIZE",
                                "192MiB",
                                "The most memory that the per-user cache holds; never more than a quarter of the heap.",
                                Values::size),
                        Runtime.getRuntime().maxMemory() / 4),
                settings.integer(
                        "STREAMS_PER_USER", 10, 1, MOST_STREAMS, "Open event streams for one user on one instance."),
                settings.integer("MAX_STREAMS", 20_000, 1, MOST_STREAMS, "Open event streams on one instance."),
                settings.duration(
                        "STREAM_HEARTBEAT",
                        "15s",
                        "How often an event stream sends a comment, to keep proxies from closing it."));
    }
}
