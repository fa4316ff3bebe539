package dev.kindred.recommender.search.index;

import dev.kindred.shared.Internal;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.automaton.Automata;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.apache.lucene.util.automaton.LevenshteinAutomata;
import org.apache.lucene.util.automaton.Operations;
import org.jspecify.annotations.Nullable;

/** A question to the index about one text. */
@Internal
public record Lookup(Kind kind, String text) {
    public enum Kind {
        STEM,
        FORM,
        /** Two words of a title that make this stem when they are joined. */
        PAIR,
        /** Words that begin so. */
        START,
        /** Words of titles whose stem ends so. */
        END,
        ONE_TYPO,
        /** But the first letter is right. */
        TWO_TYPOS,
        /** Words that begin so, but for one typo after the first letter. */
        START_WITH_TYPO,
        KEY,
        /** An id or a SKU, whatever its case and its dashes. */
        LOOSE_KEY
    }

    /** The Lucene field that answers for a part of the item, if any does. */
    @Nullable
    String fieldFor(SearchField field) {
        boolean hasWords = field.use() != SearchField.Use.KEY;
        boolean isTitle = field.use() == SearchField.Use.TITLE;
        return switch (kind) {
            case STEM -> hasWords ? field.stems() : null;
            case FORM, START, ONE_TYPO, TWO_TYPOS, START_WITH_TYPO -> hasWords ? field.forms() : null;
            case PAIR -> isTitle ? SearchField.PAIRS : null;
            case END -> isTitle ? SearchField.ENDINGS : null;
            case KEY, LOOSE_KEY -> isTitle ? null : field.keys();
        };
    }

    /** The term that it asks for, or that all its terms begin with. */
    BytesRef term() {
        return new BytesRef(
                switch (kind) {
                    case END -> ItemDocuments.backwards(text);
                    case KEY -> Keys.exact(text);
                    case LOOSE_KEY -> Keys.loose(text);
                    case STEM, FORM, PAIR, START, ONE_TYPO, TWO_TYPOS, START_WITH_TYPO -> text;
                });
    }

    boolean isPrefix() {
        return kind == Kind.START || kind == Kind.END;
    }

    /** Null unless it allows typos. */
    @Nullable
    CompiledAutomaton automaton() {
        int second = text.isEmpty() ? 0 : text.offsetByCodePoints(0, 1);
        return switch (kind) {
            case ONE_TYPO -> new CompiledAutomaton(withTypos(0, 1), true, false);
            case TWO_TYPOS -> new CompiledAutomaton(withTypos(second, 2), true, false);
            case START_WITH_TYPO ->
                new CompiledAutomaton(
                        Operations.concatenate(withTypos(second, 1), Automata.makeAnyString()), false, false);
            case STEM, FORM, PAIR, START, END, KEY, LOOSE_KEY -> null;
        };
    }

    private Automaton withTypos(int from, int typos) {
        return new LevenshteinAutomata(text.substring(from), true).toAutomaton(typos, text.substring(0, from));
    }
}
