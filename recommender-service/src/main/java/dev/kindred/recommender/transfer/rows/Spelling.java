package dev.kindred.recommender.transfer.rows;

import dev.kindred.recommender.transfer.table.Dialect;

/**
 * How one file writes its values.
 *
 * @param typed whether the format itself tells text from numbers, as JSON does
 */
record Spelling(DecimalMarks marks, Times times, String listSeparator, boolean typed, boolean inferTypes) {
    static Spelling of(Dialect dialect, ReadOptions options, Survey survey) {
        return new Spelling(
                survey.marks(),
                new Times(survey.dates(), options.timeZone(), survey.hasWrittenTimes()),
                options.listSeparator(),
                dialect.format().isKeyed(),
                options.inferTypes());
    }
}
