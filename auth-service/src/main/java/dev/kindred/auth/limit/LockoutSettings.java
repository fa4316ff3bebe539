package dev.kindred.auth.limit;

import dev.kindred.shared.startup.Settings;
import java.time.Duration;

/** So many failed sign-ins within the window lock an email for the duration. */
public record LockoutSettings(int failures, Duration window, Duration duration) {
    public static LockoutSettings read(Settings settings) {
        return new LockoutSettings(
                settings.integer(
                        "LOCKOUT_FAILURES", 5, 1, 1_000_000, "Failed sign-ins within the window that lock an email."),
                settings.duration("LOCKOUT_WINDOW", "5m", "How long a failed sign-in counts."),
                settings.duration("LOCKOUT_DURATION", "10m", "How long a locked email stays locked."));
    }
}
