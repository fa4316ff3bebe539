package dev.kindred.recommender.search.match;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.search.text.Word;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A word of the query, with the ways in which items may have it. */
final class QueryWord {
    private static final double FLATTER = 0.8;
    private static final float RESPELLED = 0.85f;

    private final Word word;
    private final List<Reading> readings = new ArrayList<>(2);
    private @Nullable String correction;

    QueryWord(Word word) {
        this.word = word;
    }

    Word word() {
        return word;
    }

    /** The best first. */
    List<Reading> readings() {
        return readings;
    }

    void add(Reading reading) {
        if (!reading.holders().isEmpty()) {
            int place = 0;
            while (place < readings.size() && readings.get(place).worth() >= reading.worth()) {
                place++;
            }
            readings.add(place, reading);
        }
    }

    boolean isKnown() {
        return !readings.isEmpty();
    }

    void correctTo(String words) {
        correction = words;
    }

    boolean isCorrected() {
        return correction != null;
    }

    /** As it was understood. */
    String spelling() {
        return requireNonNullElse(correction, word.form());
    }

    /** Whether it says something by itself, which a number or a letter or two do not. */
    boolean isSubstantial() {
        return word.hasLetters(3)
                || (word.kind() == Word.Kind.UNSPACED && word.form().length() > 1);
    }

    /** BM25's weight of a rare word. Readings that are as good as the word make it commoner. */
    float weight(int documents) {
        int holders = 0;
        for (Reading reading : readings) {
            holders += reading.worth() >= 0.9f * readings.get(0).worth()
                    ? reading.holders().count()
                    : 0;
        }
        holders = Math.min(holders, documents);
        double rarity = Math.log(1 + (documents - holders + 0.5) / (holders + 0.5));
        return (float) Math.pow(rarity, FLATTER) * (isCorrected() ? RESPELLED : 1);
    }
}
