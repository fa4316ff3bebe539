package dev.kindred.recommender.transfer.rows.survey;

import dev.kindred.shared.Internal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Notes that many rows may give rise to, each told once with their number. */
@Internal
public final class RowNotes {
    private static final int MAX_NOTES = 50;

    private static final class Tally {
        private final String advice;
        private final long firstLine;
        private long rows;

        Tally(String advice, long firstLine) {
            this.advice = advice;
            this.firstLine = firstLine;
        }
    }

    private final Map<String, Tally> byStatement = new LinkedHashMap<>();

    /** @param advice may be empty */
    public void add(String statement, String advice, long line) {
        Tally tally = byStatement.get(statement);
        if (tally == null && byStatement.size() < MAX_NOTES) {
            tally = new Tally(advice, line);
            byStatement.put(statement, tally);
        }
        if (tally != null) {
            tally.rows++;
        }
    }

    public List<String> notes() {
        return byStatement.entrySet().stream()
                .map(entry -> note(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static String note(String statement, Tally tally) {
        String where =
                tally.rows == 1 ? "line " : String.format(Locale.ROOT, "%,d rows, the first on line ", tally.rows);
        return statement + " (" + where + tally.firstLine + ")" + (tally.advice.isEmpty() ? "" : "; " + tally.advice);
    }
}
