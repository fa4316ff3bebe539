package dev.kindred.recommender.search.text;

import dev.kindred.shared.Internal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Synonyms, as the words of a query meet them. */
@Internal
public final class Thesaurus {
    public static final Thesaurus EMPTY = new Thesaurus();

    private static final int MAX_PHRASE = 8;

    /** So many words of a query, and the other ways to say them. */
    public record Span(int length, List<List<Word>> others) {}

    private final Map<List<String>, List<List<List<Word>>>> setsByPhrase = new HashMap<>();

    private Thesaurus() {}

    /** @param sets each of words or phrases that mean the same */
    public static Thesaurus of(List<List<String>> sets, Wording wording) {
        Thesaurus thesaurus = new Thesaurus();
        for (List<String> set : sets) {
            List<List<Word>> phrases = set.stream()
                    .map(phrase -> wording.words(phrase, MAX_PHRASE))
                    .filter(words -> !words.isEmpty())
                    .toList();
            phrases.forEach(phrase -> thesaurus
                    .setsByPhrase
                    .computeIfAbsent(stems(phrase), absent -> new ArrayList<>(1))
                    .add(phrases));
        }
        return thesaurus;
    }

    /** The phrases that begin with the first of these words. */
    public List<Span> starting(List<Word> words) {
        if (setsByPhrase.isEmpty()) {
            return List.of();
        }
        List<Span> spans = new ArrayList<>(0);
        for (int length = 1; length <= Math.min(MAX_PHRASE, words.size()); length++) {
            List<String> phrase = stems(words.subList(0, length));
            for (List<List<Word>> set : setsByPhrase.getOrDefault(phrase, List.of())) {
                spans.add(new Span(
                        length,
                        set.stream()
                                .filter(other -> !stems(other).equals(phrase))
                                .toList()));
            }
        }
        return List.copyOf(spans);
    }

    private static List<String> stems(List<Word> words) {
        return words.stream().map(Word::stem).toList();
    }
}
