package dev.kindred.recommender.queries;

import java.text.Normalizer;
import java.util.Locale;

/** The one spelling under which a query is stored and looked up. */
final class QueryText {
    static final int MAX_LENGTH = 100;

    /** Normalising can make a text 18 times as long, so little more is read than can be kept. */
    private static final int MAX_READ = 4 * MAX_LENGTH;

    private static final int NON_JOINER = 0x200c;
    private static final int JOINER = 0x200d;

    private QueryText() {}

    /** In small letters and NFKC, with single spaces and nothing invisible. Empty if nothing is left. */
    static String normal(String typed) {
        StringBuilder visible = new StringBuilder();
        typed.codePoints().limit(MAX_READ).filter(c -> !isInvisible(c)).forEach(visible::appendCodePoint);
        String folded = compose(compose(visible).toLowerCase(Locale.ROOT));
        StringBuilder normal = new StringBuilder();
        int length = 0;
        for (int i = 0; i < folded.length() && length < MAX_LENGTH; ) {
            int c = folded.codePointAt(i);
            i += Character.charCount(c);
            if (!isSpace(c) || (length > 0 && normal.charAt(normal.length() - 1) != ' ')) {
                normal.appendCodePoint(isSpace(c) ? ' ' : c);
                length++;
            }
        }
        return normal.toString().stripTrailing();
    }

    private static String compose(CharSequence text) {
        return Normalizer.normalize(text, Normalizer.Form.NFKC);
    }

    /** Such as the marks that reverse a page's text. The two joiners are part of Persian and Indic spelling. */
    private static boolean isInvisible(int c) {
        int type = Character.getType(c);
        return type == Character.SURROGATE || (type == Character.FORMAT && c != NON_JOINER && c != JOINER);
    }

    private static boolean isSpace(int c) {
        return Character.isSpaceChar(c) || Character.isISOControl(c);
    }
}
