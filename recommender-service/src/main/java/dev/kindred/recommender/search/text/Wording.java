package dev.kindred.recommender.search.text;

import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.cjk.CJKBigramFilter;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.KeywordRepeatFilter;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/** Turns any text into its words, in the same way for items and for queries. Nothing in a text is syntax. */
@Internal
public final class Wording {
    private static final char FIRST_ACCENT = '\u0300';
    private static final char LAST_ACCENT = '\u036f';
    private static final int ASCII = 128;
    private static final int MOST_FOLDED = 4;

    private final Analyzer analyzer;

    private final boolean namesTheThingLast;

    public Wording(Language language) {
        namesTheThingLast = language.namesTheThingLast();
        analyzer = new Analyzer() {
            @Override
            protected TokenStreamComponents createComponents(String field) {
                Tokenizer words = new WordTokenizer();
                TokenStream forms = new ASCIIFoldingFilter(new CJKBigramFilter(new LowerCaseFilter(words)));
                // Each word comes twice: as it is, and then stemmed.
                return new TokenStreamComponents(words, language.stemmed(new KeywordRepeatFilter(forms)));
            }
        };
    }

    /** Whether the last word of a name says what the thing is, as in English. */
    public boolean namesTheThingLast() {
        return namesTheThingLast;
    }

    /** The first so many. */
    public List<Word> words(String text, int limit) {
        List<Word> words = new ArrayList<>();
        try (TokenStream tokens = analyzer.tokenStream("", plain(text))) {
            CharTermAttribute term = tokens.addAttribute(CharTermAttribute.class);
            tokens.reset();
            Word.Kind before = Word.Kind.LETTERS;
            while (words.size() < limit && tokens.incrementToken()) {
                String form = term.toString();
                tokens.incrementToken();
                String stem = term.isEmpty() || form.contentEquals(term) ? form : term.toString();
                String unit = before == Word.Kind.NUMBER ? Units.symbolOf(form) : null;
                before = kindOf(form);
                words.add(new Word(form, unit == null ? stem : unit, before));
            }
            tokens.end();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return words;
    }

    /** The stem of a word that stands alone. */
    public String stemOf(String form) {
        List<Word> words = words(form, 1);
        return words.isEmpty() ? form : words.get(0).stem();
    }

    private static Word.Kind kindOf(String form) {
        int first = form.codePointAt(0);
        if (Character.isDigit(first)) {
            return Word.Kind.NUMBER;
        }
        return isUnspaced(first) ? Word.Kind.UNSPACED : Word.Kind.LETTERS;
    }

    /** Whether the character's script is written without spaces between its words. */
    public static boolean isUnspaced(int code) {
        return WordTokenizer.isUnspaced(code);
    }

    /** In lower case and without accents, as far as that leaves each character in its place. */
    public static String foldedInPlace(String text) {
        char[] chars = text.toCharArray();
        char[] folded = new char[MOST_FOLDED];
        for (int i = 0; i < chars.length; i++) {
            chars[i] = Character.toLowerCase(chars[i]);
            if (chars[i] >= ASCII && ASCIIFoldingFilter.foldToASCII(chars, i, folded, 0, 1) == 1) {
                chars[i] = folded[0];
            }
        }
        return new String(chars);
    }

    /**
     * Without accents, and with the usual form of wide letters and ligatures. Signs such as ™ go first, or they would become
     * letters of the word before them; and "1½" must not become "11/2".
     */
    private static String plain(String text) {
        if (text.chars().allMatch(code -> code < ASCII)) {
            return text;
        }
        StringBuilder spaced = new StringBuilder(text.length());
        text.codePoints().forEach(code -> {
            int type = Character.getType(code);
            if (type == Character.OTHER_SYMBOL || type == Character.OTHER_NUMBER) {
                spaced.append(' ');
            }
            if (type != Character.OTHER_SYMBOL && type != Character.FORMAT) {
                spaced.appendCodePoint(code == '″' ? '"' : code);
            }
        });
        StringBuilder bare = new StringBuilder(text.length());
        Normalizer.normalize(spaced, Normalizer.Form.NFKD)
                .chars()
                .filter(code -> code < FIRST_ACCENT || code > LAST_ACCENT)
                .forEach(code -> bare.append((char) code));
        return Normalizer.normalize(bare, Normalizer.Form.NFC);
    }
}
