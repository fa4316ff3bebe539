package dev.kindred.recommender.transfer.rows.survey;

import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.recommender.transfer.rows.Row;
import dev.kindred.recommender.transfer.rows.layout.Columns;
import dev.kindred.shared.Internal;
import java.util.Optional;

/** Watches for a first column that only numbers the rows, as pandas, R and spreadsheets add one. */
@Internal
public final class IndexColumn {
    private static final int MIN_ROWS = 3;

    /** The users of a small example are often 1, 2 and 3. */
    private static final int MIN_ROWS_OF_USERS = 10;

    private final Columns columns;
    private long start;
    private long rows;
    private boolean counts = true;

    public IndexColumn(Columns columns) {
        this.columns = columns;
    }

    public void see(Row row) {
        if (counts) {
            String cell = row.cellAt(0).asText();
            start = rows == 0 && cell.equals("1") ? 1 : start;
            counts = cell.equals(Long.toString(start + rows++));
        }
    }

    /** @param catalogue whether the rows are items, whose ids may well run from 1 */
    public Optional<String> note(boolean catalogue) {
        if (!counts || rows < MIN_ROWS || columns.names().isEmpty()) {
            return Optional.empty();
        }
        String counting = "the first column just counts the rows, from " + start;
        Field field = columns.fieldAt(0);
        if (field == null) {
            boolean kept = catalogue && !columns.names().get(0).isEmpty();
            return Optional.of(counting + (kept ? ", and became an attribute" : ", and was passed over"));
        }
        boolean rival = columns.others().stream().map(columns.names()::get).anyMatch(field::answersTo);
        boolean implausible = start == 0 || rival || (!catalogue && rows >= MIN_ROWS_OF_USERS);
        return implausible && !columns.isMapped(field)
                ? Optional.of(counting + ", but was taken as " + field.name() + "; if another column holds that, give "
                        + Columns.option(field, "NAME"))
                : Optional.empty();
    }
}
