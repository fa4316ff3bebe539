package dev.kindred.recommender.catalog.filter;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Case folding that Java and PostgreSQL agree on.
 *
 * <p>PostgreSQL's lower() follows the database's locale: in "C" it knows only ASCII, and in Turkish it turns I into a
 * dotless i. So the database is asked to fold ASCII alone, and is told about the other letters. To look for a needle
 * it need only know the letters that fold to one of the needle's, which keeps translate() short, and absent for an
 * ASCII needle.
 */
final class LetterCase {
    private static final int FIRST_NON_ASCII = 0x80;
    /** No letter beyond the Supplementary Multilingual Plane has a case. */
    private static final int LAST_CASED = 0x1FFFF;

    /** For each folded letter outside ASCII, its other forms. */
    private static final Map<Integer, List<Integer>> VARIANTS = IntStream.rangeClosed(FIRST_NON_ASCII, LAST_CASED)
            .filter(letter -> fold(letter) != letter)
            .boxed()
            .collect(Collectors.groupingBy(letter -> fold(letter)));

    private LetterCase() {}

    static String fold(String text) {
        StringBuilder folded = new StringBuilder(text.length());
        int at = 0;
        while (at < text.length()) {
            int letter = text.codePointAt(at);
            folded.appendCodePoint(fold(letter));
            at += Character.charCount(letter);
        }
        return folded.toString();
    }

    /** SQL that folds a text as far as it matters for finding this folded needle. */
    static String foldSql(String text, String needle, Bindings bindings) {
        StringBuilder from = new StringBuilder();
        StringBuilder to = new StringBuilder();
        needle.codePoints().distinct().forEach(letter -> {
            for (int variant : VARIANTS.getOrDefault(letter, List.of())) {
                from.appendCodePoint(variant);
                to.appendCodePoint(letter);
            }
        });
        String ascii = "lower(" + text + " COLLATE \"C\")";
        return from.isEmpty()
                ? ascii
                : "translate(%s, %s, %s)"
                        .formatted(ascii, bindings.text(from.toString()), bindings.text(to.toString()));
    }

    /** By way of the capital, so that both small sigmas meet. No other letter becomes an ASCII one. */
    private static int fold(int letter) {
        int folded = Character.toLowerCase(Character.toUpperCase(letter));
        return letter >= FIRST_NON_ASCII && folded < FIRST_NON_ASCII ? letter : folded;
    }
}
