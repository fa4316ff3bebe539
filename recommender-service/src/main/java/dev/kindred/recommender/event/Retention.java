package dev.kindred.recommender.event;

import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** How long events are kept, counted from their own time. Empty is for ever, and so is an event without a time. */
@Internal
public record Retention(Optional<Duration> events, Optional<Duration> impressions, Optional<Duration> searches) {
    /** For so long a return or a late event can change what a purchase earned. */
    public static final Duration CREDITS_OPEN = Duration.ofDays(120);

    /** Keeps the credits that this transaction deletes in the reports' sums. An expression. */
    static final String KEEP_SUMS = "set_config('kindred.keeps_sums', 'on', true)";

    private static final String FOREVER = "forever";

    public static Retention read(Settings settings) {
        return new Retention(
                settings.get(
                        "EVENT_RETENTION",
                        FOREVER,
                        "How long events other than impressions are kept, such as `730d`. Older ones are deleted, with their feedback records.",
                        Retention::parse),
                settings.get(
                        "IMPRESSION_RETENTION",
                        "30d",
                        "How long impressions are kept, or `forever`.",
                        Retention::parse),
                settings.get(
                        "SEARCH_RETENTION",
                        "90d",
                        "How long queries are kept, or `forever`. They never outlast `KINDRED_EVENT_RETENTION`.",
                        Retention::parse));
    }

    public Retention {
        searches = Stream.concat(searches.stream(), events.stream()).min(Comparator.naturalOrder());
    }

    private static Optional<Duration> parse(String value) {
        if (value.equalsIgnoreCase(FOREVER)) {
            return Optional.empty();
        }
        Duration kept = Values.duration(value);
        // A bare 90 is seconds here as everywhere, and would delete everything.
        Values.require(kept.toDays() >= 1, "must be forever, or a day or longer, such as 90d");
        return Optional.of(kept);
    }
}
