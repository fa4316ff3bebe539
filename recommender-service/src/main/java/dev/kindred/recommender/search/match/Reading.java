package dev.kindred.recommender.search.match;

import dev.kindred.recommender.search.index.Holders;
import dev.kindred.recommender.search.index.Lookup;
import dev.kindred.recommender.search.index.Vocabulary;
import dev.kindred.recommender.search.text.Word;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One way in which a word of the query may stand in an item.
 *
 * @param shown the words that the item has for it
 * @param worth as a share of the word itself
 * @param lookups all of which a document answers
 * @param stems by which it is recognised in a title
 */
record Reading(How how, String shown, float worth, Holders holders, List<Lookup> lookups, List<String> stems) {
    static Reading of(How how, String shown, float worth, Lookup lookup, List<String> stems, Vocabulary vocabulary) {
        return new Reading(how, shown, worth, vocabulary.find(lookup).holders(), List.of(lookup), stems);
    }

    static Reading ofStem(How how, String shown, float worth, String stem, Vocabulary vocabulary) {
        return of(how, shown, worth, new Lookup(Lookup.Kind.STEM, stem), List.of(stem), vocabulary);
    }

    /** An item must have all these words. */
    static Reading ofPhrase(How how, List<Word> words, float worth, Vocabulary vocabulary) {
        List<Lookup> lookups = words.stream()
                .map(word -> new Lookup(Lookup.Kind.STEM, word.stem()))
                .toList();
        return new Reading(
                how,
                words.stream().map(Word::form).collect(Collectors.joining(" ")),
                worth,
                lookups.stream()
                        .map(lookup -> vocabulary.find(lookup).holders())
                        .reduce(Holders::and)
                        .orElseThrow(),
                lookups,
                words.stream().map(Word::stem).toList());
    }

    Reading worth(float share) {
        return new Reading(how, shown, share, holders, lookups, stems);
    }
}
