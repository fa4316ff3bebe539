package dev.kindred.recommender.engine.text;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.io.IOException;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Items as TF-IDF vectors, with an inverted index. A profile is a {@link Tally} over terms: a weighted sum of items.
 * Items that were written since the build lie in a second, small index, and take the place of their older selves.
 */
@Internal
public final class TextIndex {
    /** Most terms that are looked up are absent. In a table this empty, the first slot nearly always says so. */
    private static final float SPARSE = 0.1f;

    private final Lexicon lexicon;
    private final WeightedRows itemTerms;
    private final WeightedRows holders;
    private final RecentTexts recent;
    private final int firstNumber;
    private final int firstWord;

    private TextIndex(Lexicon lexicon, WeightedRows itemTerms, WeightedRows holders, RecentTexts recent) {
        this.lexicon = lexicon;
        this.itemTerms = itemTerms;
        this.holders = holders;
        this.recent = recent;
        firstNumber = lexicon.firstFrom(Terms.FIRST_NUMBER);
        firstWord = lexicon.firstFrom(0);
    }

    private static TextIndex of(Lexicon lexicon, WeightedRows itemTerms) {
        return new TextIndex(lexicon, itemTerms, heaviestFirst(itemTerms.transpose()), new RecentTexts(lexicon));
    }

    static TextIndex of(List<Terms> items) {
        Lexicon lexicon = Lexicon.of(items);
        WeightedRows.Builder rows = new WeightedRows.Builder(lexicon.size());
        TopK best = new TopK();
        items.forEach(terms -> lexicon.weigh(terms, hash -> -1, best, rows));
        return of(lexicon, rows.build());
    }

    /** So that a common term, which is read only in part, yields the items in which it counts most. */
    private static WeightedRows heaviestFirst(WeightedRows rows) {
        TopK sorter = new TopK();
        for (int row = 0; row < rows.rowCount(); row++) {
            int start = rows.links().start(row);
            sorter.reset(rows.links().length(row));
            for (int entry = start; entry < rows.links().end(row); entry++) {
                sorter.offer(rows.links().columns()[entry], rows.weights()[entry]);
            }
            for (int position = sorter.sort() - 1; position >= 0; position--) {
                rows.links().columns()[start + position] = sorter.index(position);
                rows.weights()[start + position] = sorter.score(position);
            }
        }
        return rows;
    }

    /** With these items too, or in place of their older selves. */
    TextIndex with(int[] items, List<Terms> terms) {
        return new TextIndex(lexicon, itemTerms, holders, recent.with(items, terms));
    }

    /** The matrix that holds the item's terms, at {@link #rowOf}. */
    private WeightedRows rowsOf(int item) {
        WeightedRows written = recent.vectorOf(item);
        return written == null ? itemTerms : written;
    }

    @SuppressWarnings("ReferenceEquality")
    private int rowOf(int item, WeightedRows rows) {
        return rows == itemTerms ? item : 0;
    }

    public boolean isEmpty() {
        return recent.termCount() == 0;
    }

    /** Empties the tally, to hold a profile. */
    public Tally newProfile(Tally tally) {
        return tally.reset(recent.termCount());
    }

    public void addTo(Tally profile, int item, float weight) {
        WeightedRows rows = rowsOf(item);
        profile.addRow(rows, rowOf(item, rows), Integer.MAX_VALUE, weight);
    }

    /** The weighted sum of the cosines between this item and those of the profile. */
    public float match(int item, Tally profile) {
        WeightedRows rows = rowsOf(item);
        int row = rowOf(item, rows);
        int[] terms = rows.links().columns();
        float[] weights = rows.weights();
        float sum = 0;
        for (int entry = rows.links().start(row), end = rows.links().end(row); entry < end; entry++) {
            sum += weights[entry] * profile.get(terms[entry]);
        }
        return sum;
    }

    /**
     * The cosine with any other item by their texts, without their labels. Numbers count only as far as the words agree, since
     * a year or a size in common makes nothing alike. It keeps no scratch space.
     */
    public IntToDoubleFunction wordCosinesWith(int item) {
        WeightedRows rows = rowsOf(item);
        int row = rowOf(item, rows);
        Int2DoubleOpenHashMap own = new Int2DoubleOpenHashMap(rows.links().length(row), SPARSE);
        for (int entry = rows.links().start(row); entry < rows.links().end(row); entry++) {
            own.put(rows.links().columns()[entry], rows.weights()[entry]);
        }
        Sums self = sums(item, own);
        return other -> {
            Sums both = sums(other, own);
            if (both.sharedWords == 0) {
                return 0;
            }
            double ofWords = both.sharedWords / Math.sqrt(self.words * both.words);
            return (both.sharedWords + ofWords * both.sharedNumbers)
                    / Math.sqrt((self.words + self.numbers) * (both.words + both.numbers));
        };
    }

    /** An item's squared weights, and their products with another's. */
    private static final class Sums {
        double words;
        double numbers;
        double sharedWords;
        double sharedNumbers;
    }

    private Sums sums(int item, Int2DoubleOpenHashMap other) {
        WeightedRows rows = rowsOf(item);
        int row = rowOf(item, rows);
        int[] terms = rows.links().columns();
        float[] weights = rows.weights();
        Sums sums = new Sums();
        for (int entry = rows.links().start(row), end = rows.links().end(row); entry < end; entry++) {
            float weight = weights[entry];
            double shared = weight * other.get(terms[entry]);
            if (terms[entry] >= firstWord) {
                sums.words += weight * weight;
                sums.sharedWords += shared;
            } else if (terms[entry] >= firstNumber) {
                sums.numbers += weight * weight;
                sums.sharedNumbers += shared;
            }
        }
        return sums;
    }

    /** Whether the item has a word, a genre or a tag. */
    public boolean describes(int item) {
        WeightedRows rows = rowsOf(item);
        return rows.links().length(rowOf(item, rows)) > 0;
    }

    /** Adds rough matches to the hits. Each term may read a share of the budget by its weight in the profile. */
    public void search(Tally profile, int budget, Tally hits) {
        float total = Float.MIN_NORMAL;
        for (int i = 0; i < profile.size(); i++) {
            total += Math.max(0, profile.get(profile.index(i)));
        }
        for (int i = 0; i < profile.size(); i++) {
            int term = profile.index(i);
            float weight = profile.get(term);
            int limit = weight > 0 ? 1 + (int) (budget * weight / total) : 0;
            if (term < lexicon.size()) {
                hits.addRow(holders, term, limit, weight);
            }
            recent.addHolders(term, limit, weight, hits);
        }
    }

    void writeTo(BinaryWriter out) throws IOException {
        lexicon.writeTo(out);
        itemTerms.writeTo(out);
    }

    static TextIndex readFrom(BinaryReader in) throws IOException {
        return of(Lexicon.readFrom(in), WeightedRows.readFrom(in));
    }
}
