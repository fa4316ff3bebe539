package dev.kindred.recommender.search.match;

import dev.kindred.recommender.search.index.Lookup;
import dev.kindred.recommender.search.index.Vocabulary;
import dev.kindred.recommender.search.text.Thesaurus;
import dev.kindred.recommender.search.text.Word;
import dev.kindred.recommender.search.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Works out what the words of a query may stand for. */
final class Interpretation {
    static final int MAX_WORDS = 16;
    static final float ALL_WORDS = 0.99f;

    private static final float MOST_WORDS = 0.6f;
    private static final int MAX_RESPELLED = 4;
    private static final int MAX_SYNONYMS = 50;
    private static final int SHORTEST_PART = 4;
    private static final float OTHER_SPACING = 0.95f;
    private static final float PART = 0.5f;
    private static final float SYNONYM = 0.92f;

    private static final Pattern SPACES = Pattern.compile("[\\p{Z}\\p{Cc}]+");

    private final String text;
    private final SearchScope scope;
    private final Vocabulary vocabulary;
    private final List<QueryWord> words = new ArrayList<>();

    /**
     * @param unfinished whether the last word may still be being typed
     * @param respell false if the text is known to be meant as it stands
     */
    Interpretation(String text, boolean unfinished, boolean respell, SearchScope scope) {
        this.text = text;
        this.scope = scope;
        this.vocabulary = scope.vocabulary();
        List<Word> typed = scope.wording().words(text, MAX_WORDS);
        typed.forEach(word -> words.add(new QueryWord(word)));
        for (int i = 0; i < typed.size(); i++) {
            readAlone(words.get(i));
            readWithNext(i);
            readSynonyms(i, typed);
        }
        QueryWord open = unfinished && !words.isEmpty() ? words.get(words.size() - 1) : null;
        if (open != null) {
            offer(open, Respelling.starting(Lookup.Kind.START, open.word().form(), 1, vocabulary));
        } else {
            words.stream().filter(QueryWord::isKnown).forEach(this::readAsPart);
        }
        if (respell) {
            respell(open);
        }
        addLoneCharacters();
    }

    List<QueryWord> words() {
        return words;
    }

    private void offer(QueryWord word, Reading reading) {
        if (scope.has(reading)) {
            word.add(reading);
        }
    }

    /** "Pack" is a unit after a number and a word elsewhere, and the query and an item need not agree on which. */
    private void readAlone(QueryWord read) {
        Word word = read.word();
        offer(read, Reading.ofStem(How.EXACT, word.form(), 1, word.stem(), vocabulary));
        String asWord = word.isUnit() ? scope.wording().stemOf(word.form()) : word.stem();
        if (word.symbol() != null && !word.stem().equals(word.symbol())) {
            offer(
                    read,
                    Reading.of(
                            How.EXACT,
                            word.form(),
                            1,
                            new Lookup(Lookup.Kind.FORM, word.form()),
                            List.of(),
                            vocabulary));
        } else if (!asWord.equals(word.stem())) {
            offer(read, Reading.ofStem(How.EXACT, word.form(), 1, asWord, vocabulary));
        }
        if (word.hasLetters(SHORTEST_PART)) {
            Lookup pair = new Lookup(Lookup.Kind.PAIR, word.stem());
            offer(read, Reading.of(How.SPLIT, word.form(), OTHER_SPACING, pair, List.of(), vocabulary));
        }
    }

    private void readWithNext(int index) {
        if (index + 1 == words.size()) {
            return;
        }
        Word first = words.get(index).word();
        Word second = words.get(index + 1).word();
        if (first.hasLetters(1) && second.hasLetters(2)) {
            String joined = first.form() + second.form();
            Reading reading = Reading.ofStem(
                    How.JOINED, joined, OTHER_SPACING, scope.wording().stemOf(joined), vocabulary);
            offer(words.get(index), reading);
            offer(words.get(index + 1), reading);
        }
    }

    private void readSynonyms(int index, List<Word> typed) {
        int room = MAX_SYNONYMS;
        for (Thesaurus.Span span : scope.thesaurus().starting(typed.subList(index, typed.size()))) {
            for (List<Word> other : span.others()) {
                if (room-- > 0) {
                    Reading reading = Reading.ofPhrase(How.SYNONYM, other, SYNONYM, vocabulary);
                    words.subList(index, index + span.length()).forEach(word -> offer(word, reading));
                }
            }
        }
    }

    private void readAsPart(QueryWord read) {
        Word word = read.word();
        if (word.hasLetters(SHORTEST_PART)) {
            offer(read, Respelling.starting(Lookup.Kind.START, word.form(), PART, vocabulary));
            offer(read, Respelling.ending(word, PART, vocabulary));
        }
    }

    private void respell(@Nullable QueryWord open) {
        List<QueryWord> unknown = words.stream()
                .filter(word -> !word.isKnown() && word.word().hasLetters(3))
                .limit(MAX_RESPELLED)
                .toList();
        List<QueryWord> known = words.stream()
                .filter(word -> word.isKnown() && word.isSubstantial())
                .toList();
        for (QueryWord word : unknown) {
            Respelling respelling = new Respelling(word.word(), known, scope);
            List<Reading> found = respelling.readings(word.equals(open));
            found.forEach(word::add);
            if (!found.isEmpty()
                    && found.get(0).how() != How.PREFIX
                    && found.get(0).how() != How.PART) {
                word.correctTo(found.get(0).shown());
            }
        }
    }

    /** A pair of characters that no item has may span two words. An ideograph that is left over is a word of its own. */
    private void addLoneCharacters() {
        if (words.stream().noneMatch(word -> !word.isKnown() && word.word().kind() == Word.Kind.UNSPACED)) {
            return;
        }
        String covered = words.stream()
                .filter(QueryWord::isKnown)
                .map(word -> word.word().form())
                .collect(Collectors.joining());
        List<QueryWord> lone = words.stream()
                .flatMapToInt(word -> word.word().form().codePoints())
                .filter(code -> Character.isIdeographic(code) && covered.indexOf(code) < 0)
                .distinct()
                .mapToObj(Character::toString)
                .map(character -> new QueryWord(new Word(character, character, Word.Kind.UNSPACED)))
                .toList();
        lone.forEach(this::readAlone);
        lone.stream().filter(QueryWord::isKnown).forEach(words::add);
    }

    /**
     * Nonsense often holds a number, a letter or a near miss that some item has. So beside words that nothing has, there must be a
     * real word, or more corrections than failures.
     */
    boolean makesSense() {
        int unknown = 0;
        int guessed = 0;
        for (QueryWord word : words) {
            if (!word.isKnown()) {
                unknown++;
            } else if (word.isSubstantial() && isAsTyped(word)) {
                return true;
            } else if (word.isSubstantial()) {
                guessed++;
            }
        }
        return !words.isEmpty() && (unknown == 0 || guessed > unknown);
    }

    /** Numbers and single letters say little apart, and the parts of one code nothing. */
    float leastCoverage() {
        if (words.stream().anyMatch(word -> word.isKnown() && word.isSubstantial())) {
            return 0;
        }
        return SPACES.matcher(text.strip()).find() ? MOST_WORDS : ALL_WORDS;
    }

    private static boolean isAsTyped(QueryWord word) {
        How how = word.readings().get(0).how();
        return !word.isCorrected() && how != How.PREFIX && how != How.PART;
    }

    boolean isCorrected() {
        return words.stream().anyMatch(QueryWord::isCorrected);
    }

    /** The text in lower case, with its corrections, and without the words of letters that no item has. */
    String understood() {
        String lower = SPACES.matcher(text.toLowerCase(Locale.ROOT)).replaceAll(" ");
        String folded = Wording.foldedInPlace(lower);
        StringBuilder result = new StringBuilder();
        int done = 0;
        int from = 0;
        for (QueryWord word : words) {
            int at = word.word().hasLetters(1) ? folded.indexOf(word.word().form(), from) : from;
            if (at < 0) {
                return words.stream()
                        .filter(QueryWord::isKnown)
                        .map(QueryWord::spelling)
                        .collect(Collectors.joining(" "));
            }
            from = word.word().hasLetters(1) ? at + word.word().form().length() : from;
            if (from > at && (word.isCorrected() || !word.isKnown())) {
                result.append(lower, done, at).append(word.isKnown() ? word.spelling() : "");
                done = !word.isKnown() && lower.startsWith(" ", from) ? from + 1 : from;
            }
        }
        return result.append(lower, done, lower.length()).toString();
    }
}
