package dev.kindred.recommender.search.match;

import dev.kindred.recommender.search.index.Lookup;
import dev.kindred.recommender.search.index.Vocabulary;
import dev.kindred.recommender.search.text.Word;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.roaringbitmap.RoaringBitmap;

/** Finds what was meant by a word that no item has: a word with a typo, two words without their space, or a part of a word. */
final class Respelling {
    private static final int SHORTEST_ALONE = 4;
    private static final int SHORTEST_FOR_TWO_TYPOS = 7;

    /** A short word that only one of so many items has is probably a code, which a stray key would hit by chance. */
    private static final int DOCUMENTS_PER_CODE = 2_000;

    private static final int MAX_GUESSES = 8;
    private static final int MAX_READINGS = 3;

    private static final float LESS_LIKELY = 0.85f;

    /** These three are in units of the odds. */
    private static final double SECOND_TYPO = 3;

    private static final double WRONG_START = 2;
    private static final double CONTEXT = 3;

    /** @param odds a logarithm, to compare guesses by */
    private record Guess(Reading reading, double odds, boolean fits) {}

    private final Word word;
    private final SearchScope scope;
    private final Vocabulary vocabulary;
    private final List<RoaringBitmap> context;
    private final List<Guess> guesses = new ArrayList<>();

    Respelling(Word word, List<QueryWord> known, SearchScope scope) {
        this.word = word;
        this.scope = scope;
        this.vocabulary = scope.vocabulary();
        this.context = known.stream()
                .map(other -> other.readings().get(0).holders().anywhere())
                .toList();
    }

    static Reading starting(Lookup.Kind kind, String start, float worth, Vocabulary vocabulary) {
        return Reading.of(How.PREFIX, start, worth, new Lookup(kind, start), List.of(), vocabulary);
    }

    static Reading ending(Word word, float worth, Vocabulary vocabulary) {
        return Reading.of(
                How.PART, word.form(), worth, new Lookup(Lookup.Kind.END, word.stem()), List.of(), vocabulary);
    }

    /** The likeliest first. A short word is a typo away from many, so it needs the word of the others. */
    List<Reading> readings(boolean unfinished) {
        int length = word.form().length();
        guess(starting(Lookup.Kind.START, word.form(), 1, vocabulary), 0, true);
        if (length >= SHORTEST_ALONE) {
            guess(ending(word, 1, vocabulary), 0, true);
        }
        typos(Lookup.Kind.ONE_TYPO, 0, length >= SHORTEST_ALONE);
        splits();
        if (guesses.stream().noneMatch(Guess::fits) && length >= SHORTEST_FOR_TWO_TYPOS - 1) {
            typos(Lookup.Kind.TWO_TYPOS, SECOND_TYPO, length >= SHORTEST_FOR_TWO_TYPOS);
        }
        if (guesses.isEmpty() && unfinished && length > SHORTEST_ALONE) {
            typos(Lookup.Kind.START_WITH_TYPO, 0, true);
        }
        if (guesses.isEmpty()) {
            halves();
        }
        guesses.sort(Comparator.comparingDouble(Guess::odds).reversed());
        List<Reading> readings = new ArrayList<>();
        for (Guess guess : guesses) {
            if (readings.isEmpty()) {
                readings.add(guess.reading);
            } else if (readings.size() < MAX_READINGS && guess.fits) {
                readings.add(guess.reading.worth(LESS_LIKELY));
            }
        }
        return readings;
    }

    private void typos(Lookup.Kind kind, double cost, boolean standsAlone) {
        Set<String> stems = new HashSet<>();
        for (String form : vocabulary.find(new Lookup(kind, word.form())).terms()) {
            boolean sameStart = form.charAt(0) == word.form().charAt(0);
            String stem = scope.wording().stemOf(form);
            if (stems.size() < MAX_GUESSES && form.length() >= 3 && !stems.contains(stem) && isFound(form)) {
                stems.add(stem);
                Reading reading = Reading.ofStem(How.RESPELLED, form, 1, stem, vocabulary);
                boolean likely = word.form().length() > SHORTEST_ALONE
                        || (sameStart && reading.holders().count() > vocabulary.documents() / DOCUMENTS_PER_CODE);
                guess(
                        reading,
                        cost + (sameStart ? 0 : WRONG_START),
                        standsAlone && likely && form.length() >= SHORTEST_ALONE);
            }
        }
    }

    private void splits() {
        cuts(2).forEach(parts -> guess(
                Reading.ofPhrase(How.SPLIT, parts, 1, vocabulary),
                0,
                parts.get(0).hasLetters(3)
                        && parts.get(1).hasLetters(3)
                        && !parts.get(0).equals(parts.get(1))));
    }

    /** Of two real words that no item has together, either is better than nothing. */
    private void halves() {
        cuts(SHORTEST_ALONE)
                .filter(parts -> parts.stream().allMatch(part -> isFound(part.form())))
                .flatMap(List::stream)
                .forEach(part -> guess(Reading.ofStem(How.SPLIT, part.form(), 1, part.stem(), vocabulary), 0, true));
    }

    /** The ways to write it as two words of at least this length, of which the first exists. */
    private Stream<List<Word>> cuts(int shortest) {
        String form = word.form();
        return IntStream.rangeClosed(shortest, form.length() - shortest)
                .filter(cut -> isFound(form.substring(0, cut)))
                .mapToObj(cut -> scope.wording().words(form.substring(0, cut) + " " + form.substring(cut), 2))
                .filter(parts -> parts.size() == 2);
    }

    private boolean isFound(String form) {
        return scope.allowsAny(
                vocabulary.find(new Lookup(Lookup.Kind.FORM, form)).holders().anywhere());
    }

    /** A guess is likelier if many items have it, and far likelier if they have the query's other words too. */
    private void guess(Reading reading, double cost, boolean standsAlone) {
        if (!scope.has(reading)) {
            return;
        }
        RoaringBitmap holders = reading.holders().anywhere();
        double together = 0;
        for (RoaringBitmap other : context) {
            together += Math.log1p(RoaringBitmap.andCardinality(holders, other));
        }
        if (together > 0 || standsAlone) {
            double odds = Math.log(holders.getCardinality()) + CONTEXT * together / Math.max(1, context.size()) - cost;
            guesses.add(new Guess(reading, odds, together > 0 || context.isEmpty()));
        }
    }
}
