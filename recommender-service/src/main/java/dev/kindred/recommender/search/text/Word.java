package dev.kindred.recommender.search.text;

import dev.kindred.shared.Internal;
import org.jspecify.annotations.Nullable;

/**
 * One word of an item or of a query.
 *
 * @param form as it was written, in lower case and without accents
 * @param stem what its forms have in common
 */
@Internal
public record Word(String form, String stem, Kind kind) {
    public enum Kind {
        LETTERS,
        NUMBER,
        /** One or two characters of a script that is written without spaces. */
        UNSPACED
    }

    /** Whether it follows a number, and so has a unit's symbol for its stem. */
    public boolean isUnit() {
        return !stem.equals(form) && stem.equals(symbol());
    }

    /** Of the unit that it may name. */
    public @Nullable String symbol() {
        return Units.symbolOf(form);
    }

    public boolean hasLetters(int atLeast) {
        return kind == Kind.LETTERS && form.length() >= atLeast;
    }
}
