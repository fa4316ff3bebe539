package dev.kindred.recommender.search.text;

import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;

/**
 * Cuts text into runs of letters, numbers, and runs of a script without spaces. Lucene's standard rules suit prose: they keep
 * "12in" and "2x4" whole and cut "1/2" in two, where a catalogue needs the opposite.
 */
final class WordTokenizer extends Tokenizer {
    private static final String LETTERS = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.ALPHANUM];
    private static final String NUMBER = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.NUM];
    private static final String UNSPACED = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.IDEOGRAPHIC];
    private static final Set<Character.UnicodeScript> WITHOUT_SPACES = EnumSet.of(
            Character.UnicodeScript.HAN,
            Character.UnicodeScript.HIRAGANA,
            Character.UnicodeScript.KATAKANA,
            Character.UnicodeScript.HANGUL,
            Character.UnicodeScript.THAI,
            Character.UnicodeScript.LAO,
            Character.UnicodeScript.KHMER,
            Character.UnicodeScript.MYANMAR);
    private static final char FIRST_UNSPACED = 'ก';
    private static final char LONG_VOWEL = 'ー';
    private static final int MAX_WORD = 64;

    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final OffsetAttribute offsets = addAttribute(OffsetAttribute.class);
    private final TypeAttribute type = addAttribute(TypeAttribute.class);
    private final char[] buffer = new char[256];
    private String text = "";
    private int at;
    private boolean afterNumber;

    @Override
    public void reset() throws IOException {
        super.reset();
        StringBuilder all = new StringBuilder();
        for (int read = input.read(buffer); read >= 0; read = input.read(buffer)) {
            all.append(buffer, 0, read);
        }
        text = all.toString();
        at = 0;
        afterNumber = false;
    }

    @Override
    public boolean incrementToken() {
        clearAttributes();
        int start = at;
        String unit = afterNumber ? Units.ofSign(codeAt(at)) : null;
        afterNumber = false;
        if (unit != null) {
            at++;
            term.append(unit);
            return emit(start, LETTERS);
        }
        while (at < text.length() && !Character.isLetterOrDigit(codeAt(at))) {
            at += Character.charCount(codeAt(at));
        }
        if (at == text.length()) {
            return false;
        }
        return Character.isDigit(codeAt(at)) ? number() : letters();
    }

    /** A comma before three digits parts thousands, and any other is a decimal mark. */
    private boolean number() {
        int start = at;
        while (Character.isDigit(codeAt(at)) && term.length() < MAX_WORD) {
            term.append(Character.forDigit(Character.digit(codeAt(at), 10), 10));
            at += Character.charCount(codeAt(at));
            int mark = codeAt(at);
            if ((mark == '.' || mark == ',' || mark == '/' || mark == '⁄') && digitsAt(at + 1) > 0) {
                at++;
                if (mark != ',' || digitsAt(at) != 3) {
                    term.append(mark == '.' || mark == ',' ? '.' : '/');
                }
            }
        }
        afterNumber = true;
        return emit(start, NUMBER);
    }

    private int digitsAt(int from) {
        int count = 0;
        while (count <= 3 && Character.isDigit(codeAt(from + count))) {
            count++;
        }
        return count;
    }

    /** "Men's" is "mens". Any other apostrophe ends a word, as in "l'eau". */
    private boolean letters() {
        int start = at;
        boolean unspaced = isUnspaced(codeAt(at));
        while (continues(codeAt(at), unspaced) && at - start < MAX_WORD) {
            at += Character.charCount(codeAt(at));
        }
        term.append(text, start, at);
        if ((codeAt(at) == '\'' || codeAt(at) == '’')
                && Character.toLowerCase(codeAt(at + 1)) == 's'
                && !Character.isLetter(codeAt(at + 2))
                && !unspaced) {
            term.append('s');
            at += 2;
        }
        return emit(start, unspaced ? UNSPACED : LETTERS);
    }

    private static boolean continues(int code, boolean unspaced) {
        if (Character.isLetter(code)) {
            return isUnspaced(code) == unspaced;
        }
        int kind = Character.getType(code);
        return kind == Character.NON_SPACING_MARK || kind == Character.COMBINING_SPACING_MARK;
    }

    static boolean isUnspaced(int code) {
        return code >= FIRST_UNSPACED
                && (code == LONG_VOWEL || WITHOUT_SPACES.contains(Character.UnicodeScript.of(code)));
    }

    private int codeAt(int index) {
        return index < text.length() ? text.codePointAt(index) : ' ';
    }

    private boolean emit(int start, String kind) {
        offsets.setOffset(start, at);
        type.setType(kind);
        return true;
    }
}
