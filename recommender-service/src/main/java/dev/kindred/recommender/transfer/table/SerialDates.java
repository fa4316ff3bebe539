package dev.kindred.recommender.transfer.table;

import dev.kindred.shared.Internal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/** Dates as spreadsheets count them: in days, with the time as a fraction. */
public final class SerialDates {
    /** Right from March 1900 on; spreadsheets count a 29 February that the year did not have. */
    private static final LocalDateTime START = LocalDateTime.of(1899, 12, 30, 0, 0);

    private static final LocalDateTime START_1904 = LocalDateTime.of(1904, 1, 1, 0, 0);
    private static final double DAYS_TO_YEAR_10000 = 2_958_466;
    private static final long MILLIS_PER_DAY = Duration.ofDays(1).toMillis();

    private SerialDates() {}

    /** Null for a number that is no date. */
    public static @Nullable LocalDateTime toTime(double days, boolean from1904) {
        return days >= 0 && days < DAYS_TO_YEAR_10000
                ? (from1904 ? START_1904 : START).plus(Duration.ofMillis(Math.round(days * MILLIS_PER_DAY)))
                : null;
    }

    /** As ISO 8601 writes it, without a time at midnight. Null for a number that is no date. */
    @Internal
    public static @Nullable String toText(double days, boolean from1904) {
        LocalDateTime time = toTime(days, from1904);
        if (time == null) {
            return null;
        }
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
}
