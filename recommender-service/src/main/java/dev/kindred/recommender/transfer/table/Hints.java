package dev.kindred.recommender.transfer.table;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** What the caller says about the layout of a file. Whatever is null is found out. */
public record Hints(
        @Nullable Charset encoding,
        @Nullable String delimiter,
        @Nullable Boolean quotes,
        @Nullable String sheet) {
    public static final Hints NONE = new Hints(null, null, null, null);
}
