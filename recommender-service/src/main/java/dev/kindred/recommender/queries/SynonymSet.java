package dev.kindred.recommender.queries;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Words or phrases of which each finds what the others do. */
@Internal
public record SynonymSet(String name, List<String> words) {
    private static final int MAX_WORDS = 50;

    /** Of words that differ only in case or spacing, the first is kept. */
    static SynonymSet checked(String name, List<String> given) {
        Text.requireId("name", name);
        if (given.size() > MAX_WORDS) {
            throw Problem.invalid("words", "must have at most " + MAX_WORDS + " entries");
        }
        Map<String, String> words = new LinkedHashMap<>();
        for (int i = 0; i < given.size(); i++) {
            String word = given.get(i).strip();
            if (word.codePointCount(0, word.length()) > QueryText.MAX_LENGTH) {
                throw Problem.invalid("words[" + i + "]", "is longer than " + QueryText.MAX_LENGTH + " characters");
            }
            if (word.codePoints().noneMatch(Character::isLetterOrDigit)) {
                throw Problem.invalid("words[" + i + "]", "must have a letter or a digit");
            }
            words.putIfAbsent(QueryText.normal(word), word);
        }
        if (words.size() < 2) {
            throw Problem.invalid("words", "must have at least two different words");
        }
        return new SynonymSet(name, List.copyOf(words.values()));
    }
}
