package dev.kindred.recommender.search.index;

import dev.kindred.shared.Text;
import java.util.Locale;

/** The terms by which an id or a SKU is found as a whole. */
final class Keys {
    private Keys() {}

    static String exact(String key) {
        return "=" + key.strip();
    }

    /** Without case, and for a code that has a digit also without its dashes, dots and spaces. */
    static String loose(String key) {
        String lower = key.strip().toLowerCase(Locale.ROOT);
        if (lower.chars().noneMatch(Character::isDigit) || isAmount(lower)) {
            return "~" + lower;
        }
        StringBuilder bare = new StringBuilder("~");
        lower.codePoints().filter(Character::isLetterOrDigit).forEach(bare::appendCodePoint);
        return bare.toString();
    }

    /** "1/2" and "1.2" are not item 12. */
    private static boolean isAmount(String text) {
        return text.length() < 8 && text.chars().noneMatch(Character::isLetter);
    }

    /** Whether a searchable attribute's value is a SKU or a model number, rather than a word or a size. */
    static boolean isCode(String value) {
        return value.length() >= 5
                && value.length() <= Text.MAX_ID_LENGTH
                && value.chars().anyMatch(Character::isDigit)
                && value.chars().noneMatch(Character::isWhitespace);
    }
}
