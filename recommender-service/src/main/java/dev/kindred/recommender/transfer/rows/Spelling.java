package dev.kindred.recommender.transfer.rows;

import dev.kindred.recommender.transfer.table.Dialect;
import org.jspecify.annotations.Nullable;

/**
 * How one file writes its values.
 *
 * @param typed whether the format itself tells text from numbers, as JSON does
 */
record Spelling(Numbers numbers, Times times, String listSeparator, boolean typed, boolean inferTypes) {
    static Spelling of(Dialect dialect, ReadOptions options, @Nullable DecimalMark mark, @Nullable DateSpelling dates) {
        return new Spelling(
                new Numbers(mark, ";".equals(dialect.delimiter())),
                new Times(dates, options.timeZone()),
                options.listSeparator(),
                dialect.format().isKeyed(),
                options.inferTypes());
    }
}
