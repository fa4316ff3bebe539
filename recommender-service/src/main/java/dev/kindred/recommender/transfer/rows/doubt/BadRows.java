package dev.kindred.recommender.transfer.rows.doubt;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.transfer.rows.BadRow;
import dev.kindred.recommender.transfer.rows.RowReader;
import dev.kindred.recommender.transfer.table.Refusals;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The bad rows of one file, and the one refusal that reports them. Rows that an option would mend are counted apart. */
@Internal
public final class BadRows {
    /** Once an import is doomed, reading on only serves to report more faults at a time. */
    private static final int ROWS_AFTER_FIRST_ERROR = 100_000;

    /** Advice is only as good as the part of the file that it has seen. */
    private static final int ROWS_AFTER_FIRST_DOUBT = 2_000_000;

    private final List<Doubt> assumed;
    private final boolean readable;
    private final List<Problem.Cause> plain = new ArrayList<>();
    private final List<Problem.Cause> mendable = new ArrayList<>();
    private final Map<String, Long> byRemedy = new HashMap<>();
    private final Map<String, Doubt> ofCells = new LinkedHashMap<>();
    private long count;
    private long rowsSinceDoomed;

    public BadRows(Interpretation<?> reading) {
        assumed = reading.doubts();
        readable = reading.readable();
    }

    public void add(BadRow fault, long line) {
        count++;
        String remedy = fault.remedy();
        List<Problem.Cause> causes = remedy == null ? plain : mendable;
        if (causes.size() < RowReader.MAX_ERRORS) {
            causes.add(fault.at(line));
        }
        if (remedy != null) {
            byRemedy.merge(remedy, 1L, Long::sum);
        }
        Doubt doubt = fault.doubt();
        if (doubt != null) {
            ofCells.computeIfAbsent(doubt.subject(), option -> doubt.after("line " + line + ": "));
        }
    }

    public long count() {
        return count;
    }

    /** Call it after each row of an import that is going to be refused. */
    public boolean hasSeenEnough() {
        boolean doubts = !assumed.isEmpty() || !byRemedy.isEmpty();
        return ++rowsSinceDoomed > (doubts ? ROWS_AFTER_FIRST_DOUBT : ROWS_AFTER_FIRST_ERROR)
                || (!doubts && plain.size() == RowReader.MAX_ERRORS);
    }

    /** The first bad rows. Where there are too many, those that only a correction mends go first. */
    public List<Problem.Cause> errors() {
        return Stream.concat(plain.stream(), mendable.stream())
                .limit(RowReader.MAX_ERRORS)
                .sorted(Comparator.comparing(cause -> requireNonNullElse(cause.line(), 0L)))
                .toList();
    }

    /** @param ofSchema what the schema has gathered from all rows */
    public List<Doubt> doubts(List<Doubt> ofSchema) {
        return Stream.of(assumed, ofCells.values(), ofSchema)
                .flatMap(Collection::stream)
                .toList();
    }

    /** @param whole whether the file was read to its end */
    public Problem refusal(List<Doubt> ofSchema, long sound, boolean whole) {
        List<Doubt> doubts = doubts(ofSchema);
        String counted = (whole ? "" : "at least ") + count;
        if (doubts.isEmpty()) {
            return plainRefusal(counted, errors());
        }
        long mended = doubts.stream()
                .map(Doubt::subject)
                .distinct()
                .mapToLong(subject -> byRemedy.getOrDefault(subject, 0L))
                .sum();
        long left = count - mended;
        String text = (assumed.isEmpty() ? summary(counted, errors()) + "; " : "") + listed(doubts);
        if (!assumed.isEmpty() && sound + mended == 0 && count > 0) {
            // No row can be read with the guesses, so they are wrong.
            return Refusals.of(doubts.get(0).code(), text).with(errors());
        }
        Map<String, Choice> choices = new LinkedHashMap<>();
        doubts.forEach(doubt -> doubt.guess().forEach(choice -> choices.put(choice.key(), choice)));
        if (left > 0) {
            text += ". No option mends " + (whole ? "" : "at least ") + left
                    + " of the rows: correct the file, or give " + Refusals.option("on_error", "skip");
            choices.put("on_error", new Choice("on_error", "skip"));
        }
        boolean works = readable
                && (whole || left == 0)
                && doubts.stream().noneMatch(doubt -> doubt.guess().isEmpty());
        Advice advice = new Advice(text, works ? List.copyOf(choices.values()) : List.of());
        return Refusals.of(doubts.get(0).code(), advice.text()).with(errors());
    }

    /** For rows that no option would mend. */
    public static Problem plainRefusal(String count, List<Problem.Cause> errors) {
        String advice = "; correct the file, or give " + Refusals.option("on_error", "skip");
        return Refusals.of("invalid_rows", summary(count, errors) + advice).with(errors);
    }

    private static String summary(String count, List<Problem.Cause> errors) {
        String where = errors.size() == 1 ? " bad row, on line " : " bad rows, the first on line ";
        return "the file has " + count + where + errors.get(0).line() + ", so nothing was imported";
    }

    private static String listed(List<Doubt> doubts) {
        if (doubts.size() == 1) {
            return doubts.get(0).text();
        }
        return IntStream.range(0, doubts.size())
                .mapToObj(i -> "(" + (i + 1) + ") " + doubts.get(i).text())
                .collect(Collectors.joining(". ", doubts.size() + " things are open. ", ""));
    }
}
