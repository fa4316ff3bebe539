package dev.kindred.recommender.transfer.rows;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.transfer.rows.time.Times;
import dev.kindred.shared.Problem;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    private static Reading times(String... cells) {
        return Reading.of(Stream.of(cells)
                .map(cell -> "u\ti\t" + cell + "\n")
                .collect(Collectors.joining("", "user\titem\ttime\n", "")));
    }

    private static List<String> read(Reading reading) {
        return reading.rows(Reading.FEEDBACK).stream()
                .map(row -> String.valueOf(row.timestamp()))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1711380600",
                "1711380600.0",
                "1711380600000",
                "1711380600000000",
                "1711380600000000000",
                "1.7113806E+09",
                "2024-03-25T15:30:00Z",
                "2024-03-25 15:30",
                "2024-03-25 15:30:00+00",
                "2024-03-25T21:00:00+05:30",
                "2024-03-25 11:30:00 -0400",
                "2024-03-25 15:30:00.000 UTC",
                "2024-03-25T16:30+01:00[Europe/Paris]",
                "2024/3/25 15:30",
                "20240325T153000Z",
                "20240325153000",
                "25/03/2024 15:30",
                "3/25/2024 3:30 PM",
                "3/25/24, 3:30\u202Fpm",
                "25.03.2024, 15:30:00",
                "25-03-2024 15.30",
                "25 Mar 2024 15:30",
                "25-MAR-24 15:30",
                "25th March 2024 at 3:30 p.m.",
                "March 25, 2024 3:30 PM",
                "Mon, 25 Mar 2024 15:30:00 GMT",
                "Mon Mar 25 15:30:00 UTC 2024",
                "Mon Mar 25 2024 16:30:00 GMT+0100 (Central European Standard Time)",
                "2024年3月25日 15:30"
            })
    void everySpellingGivesTheSameTime(String cell) {
        assertThat(read(times(cell))).containsExactly("2024-03-25T15:30:00Z");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            03/04/2024       | dmy              | 2024-04-03T00:00:00Z
            03/04/2024 12:00 AM | MM/DD/YYYY    | 2024-03-04T00:00:00Z
            3/4/2024         | dd/mm/yyyy       | 2024-04-03T00:00:00Z
            03042024         | ddMMyyyy         | 2024-04-03T00:00:00Z
            2024-03-04T05:06 | %Y-%d-%mT%H:%M   | 2024-04-03T05:06:00Z
            24/03/04         | ymd              | 2024-03-04T00:00:00Z
            45376.5          | spreadsheet      | 2024-03-25T12:00:00Z
            45376            | seconds          | 1970-01-01T12:36:16Z
            1500             | milliseconds     | 1970-01-01T00:00:01.500Z
            """)
    void aGivenFormatSettlesIt(String cell, String format, String time) {
        assertThat(read(times(cell).dates(format))).containsExactly(time);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "yesterday",
                "2024-02-30",
                "2024-03-25 25:00",
                "2024-03-25 10:00 EST",
                "0000-01-01",
                "9e99",
                "31/31/2024"
            })
    void whatIsNoTimeIsRefusedWithItsLine(String cell) {
        assertThat(times("100", cell).refusal(Reading.FEEDBACK)).contains("line 3: timestamp", "'" + cell + "'");
    }

    @Test
    void datesThatNeverShowTheirOrderAreRefusedEvenWhenBadRowsAreSkipped() {
        assertThat(times("01/01/2024", "03/04/2024").skipping().refusal(Reading.FEEDBACK))
                .contains("ambiguous_dates: line 3", "date_format=dmy", "--date-format mdy");
        assertThat(times("45376", "45377.25").refusal(Reading.FEEDBACK)).contains("date_format=spreadsheet");
    }

    @Test
    void oneDateAtTheEndOfALargeFileSettlesTheOrderForAll() {
        String row = "u".repeat(200) + ",i,03/04/2024\n";

        assertThat(read(Reading.of("user,item,date\n" + row.repeat(25_000) + "u,i,03/13/2024")))
                .hasSize(25_001)
                .containsOnly("2024-03-04T00:00:00Z", "2024-03-13T00:00:00Z");
    }

    @Test
    void aDateAgainstTheFilesOrderIsABadRow() {
        assertThat(times("13/01/2024", "01/13/2024").refusal(Reading.FEEDBACK))
                .contains("line 3", "order of dates, dmy");
    }

    @Test
    void aZoneAppliesOnlyToTimesThatNameNone() {
        assertThat(read(times("2024-01-01 12:00", "2024-07-01", "2024-07-01T00:00Z", "0", "NULL")
                        .zone("Europe/Berlin")))
                .containsExactly(
                        "2024-01-01T11:00:00Z",
                        "2024-06-30T22:00:00Z",
                        "2024-07-01T00:00:00Z",
                        "1970-01-01T00:00:00Z",
                        "null");
    }

    @Test
    void aDayThatReadsTheSameInBothOrdersLeavesTheOrderOpen() {
        String file = "user,item,date\n" + "u,i,01/01/2024\n".repeat(1_500) + "u,i,02/01/2024\nu,i,13/01/2024";

        assertThat(read(Reading.of(file))).endsWith("2024-01-02T00:00:00Z", "2024-01-13T00:00:00Z");
        assertThat(read(times("01/01/2024"))).containsExactly("2024-01-01T00:00:00Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2024-03-25", "25/03/2024"})
    void aSmallNumberAmongWrittenDatesIsNotSeconds(String date) {
        String day = "2024-03-25T00:00:00Z";

        assertThat(read(times(date, "20240325", "1711324800"))).containsExactly(day, day, day);
        assertThat(times(date, "45376").refusal(Reading.FEEDBACK))
                .contains("line 3", "'45376'", "date_format=spreadsheet");
        assertThat(read(times(date, "45376", "20240325").dates("spreadsheet"))).containsExactly(day, day, day);
    }

    @Test
    void aPlaceholderForNoDateDoesNotTurnTheOtherDatesIntoSeconds() {
        Reading compact = times("20240325", "99991231", "20240326", "00000000").skipping();

        assertThat(read(compact)).containsExactly("2024-03-25T00:00:00Z", "2024-03-26T00:00:00Z");
        assertThat(compact.outcome().errors()).extracting(Problem.Cause::line).containsExactly(3L, 5L);
        assertThat(times("0", "45376").refusal(Reading.FEEDBACK)).contains("line 3", "date_format=spreadsheet");
    }

    @Test
    void datesThatBeginAfterManyUndatedRowsAreNotSeconds() {
        String undated = "user,item,date\n" + "u,i,\n".repeat(1_500);

        assertThat(read(Reading.of(undated + "u,i,20240325\nu,i,1711324800")))
                .endsWith("2024-03-25T00:00:00Z", "2024-03-25T00:00:00Z");
        assertThat(Reading.of(undated + "u,i,45376").refusal(Reading.FEEDBACK)).contains("date_format=spreadsheet");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-", "/"})
    void aShortYearThatMayComeFirstIsRefused(String separator) {
        Reading reading = times("24-03-25".replace("-", separator), "24-03-31".replace("-", separator));

        assertThat(reading.refusal(Reading.FEEDBACK)).contains("ambiguous_dates: line 2", "'24", "date_format=ymd");
        assertThat(read(reading.dates("ymd"))).containsExactly("2024-03-25T00:00:00Z", "2024-03-31T00:00:00Z");
    }

    @ParameterizedTest
    @CsvSource({"25/03/24,26/03/24", "25.03.24,26.03.24", "25-03-24,26-03-99", "03-25-24,03-04-24"})
    void aShortYearThatIsClearlyLastIsRead(String date, String other) {
        assertThat(read(times(date, other))).startsWith("2024-03-25T00:00:00Z");
    }

    @Property(seed = "11", tries = 300)
    void anyTimeReadsBackToTheMicrosecond(
            @ForAll @LongRange(min = -62_135_596_800L, max = 253_402_300_799L) long seconds,
            @ForAll @IntRange(max = 999_999_999) int nanos) {
        Instant time = Instant.ofEpochSecond(seconds, nanos);

        assertThat(new Times(null, ZoneOffset.UTC, false).read(time.toString()))
                .isEqualTo(time.truncatedTo(ChronoUnit.MICROS));
    }
}
