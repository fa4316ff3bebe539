package dev.kindred.recommender.transfer.rows.survey;

import dev.kindred.recommender.transfer.rows.ReadOptions;
import dev.kindred.recommender.transfer.rows.number.DecimalMarks;
import dev.kindred.recommender.transfer.rows.number.NumericIds;
import dev.kindred.recommender.transfer.rows.time.Times;
import dev.kindred.recommender.transfer.table.Dialect;
import dev.kindred.shared.Internal;

/**
 * How one file writes its values.
 *
 * @param typed whether the format itself tells text from numbers, as JSON does
 */
@Internal
public record Spelling(
        DecimalMarks marks,
        Times times,
        NumericIds ids,
        RowNotes rowNotes,
        String listSeparator,
        boolean typed,
        boolean inferTypes) {
    public static Spelling of(Dialect dialect, ReadOptions options, Survey survey, RowNotes rowNotes) {
        return new Spelling(
                survey.marks(),
                new Times(survey.dates(), options.timeZone(), survey.expectsWrittenTimes()),
                survey.ids(),
                rowNotes,
                options.listSeparator(),
                dialect.format().isTyped(),
                options.inferTypes());
    }
}
