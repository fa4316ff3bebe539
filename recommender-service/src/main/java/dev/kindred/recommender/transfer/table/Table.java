package dev.kindred.recommender.transfer.table;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over a file's rows. Blank rows are left out. */
public interface Table extends Closeable {
    /** The next row, or null after the last. */
    @Nullable
    RawRow next() throws IOException;
}
