package dev.kindred.auth.limit;

import dev.kindred.shared.startup.Values;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** At most so many requests in any window of this length. */
record Rate(int requests, Duration window) {
    private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,6})\\s*/\\s*(sec|min|hour|day)");

    /** Empty for {@code off}. */
    static Optional<Rate> parse(String value) {
        if (value.equalsIgnoreCase("off")) {
            return Optional.empty();
        }
        Matcher parts = FORM.matcher(value.toLowerCase(Locale.ROOT));
        Values.require(parts.matches(), "must be a rate such as 5/min (sec, min, hour or day), or off");
        Duration window = switch (parts.group(2)) {
            case "sec" -> Duration.ofSeconds(1);
            case "min" -> Duration.ofMinutes(1);
            case "hour" -> Duration.ofHours(1);
            default -> Duration.ofDays(1);
        };
        return Optional.of(new Rate(Integer.parseInt(parts.group(1)), window));
    }
}
