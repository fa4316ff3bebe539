package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Values;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import java.time.Clock;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Locale;

/** The days and the format that every report takes. */
record ReportOptions(LocalDate from, LocalDate to, boolean csv) {
    private static final int DEFAULT_DAYS = 30;

    private enum Format {
        JSON,
        CSV
    }

    static ReportOptions read(Parameters query, Clock clock) {
        LocalDate to = query.parsed("to", ReportOptions::day)
                .orElseGet(() -> LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC));
        LocalDate from = query.parsed("from", ReportOptions::day).orElse(to.minusDays(DEFAULT_DAYS - 1));
        if (from.isAfter(to) && query.text("to").isPresent()) {
            throw Problem.invalid("from", "is later than to");
        }
        return new ReportOptions(from, to, query.choice("format", Format.class).orElse(Format.JSON) == Format.CSV);
    }

    /** A download, whose name ends in the table's and the days. */
    Reply file(String start, Enum<?> table, String csv) {
        String name =
                start + table.name().toLowerCase(Locale.ROOT).replace('_', '-') + "-" + from + "-to-" + to + ".csv";
        return Reply.of("text/csv; charset=utf-8", Buffer.buffer(csv))
                .with(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + name + "\"");
    }

    /** A + in a query string reads as a space. */
    private static LocalDate day(String text) {
        try {
            Values.require(text.matches("[1-9]\\d{3}-.*"), "");
            return text.contains("T")
                    ? LocalDate.ofInstant(
                            OffsetDateTime.parse(text.replace(' ', '+')).toInstant(), ZoneOffset.UTC)
                    : LocalDate.parse(text);
        } catch (DateTimeParseException | IllegalArgumentException e) {
            throw new IllegalArgumentException("must be a date such as 2027-01-31, or an RFC 3339 time", e);
        }
    }
}
