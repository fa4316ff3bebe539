package dev.kindred.recommender.transfer;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;

/** How one kind of row gets into its table: through a temporary one, from which it is merged under the locks. */
interface Staging<T> {
    /** The columns of the temporary table, which is named staged. */
    String columns();

    void write(T row, CopyRows copy) throws IOException;

    /** Returns the number of records added or changed. */
    long merge(Connection transaction) throws SQLException;

    /** The row as a dry run shows it. */
    Record shown(T row);
}
