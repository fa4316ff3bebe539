package dev.kindred.recommender.search.index;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.automaton.CompiledAutomaton;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The words of the fields that one kind of caller may search. A lookup reads Lucene's postings into bitmaps, and is kept for
 * as long as the index stays the same: shoppers use few words, and sets of documents meet far quicker than postings do.
 */
@Internal
public final class Vocabulary {
    private static final long MAX_BYTES =
            Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 32);
    private static final int BYTES_PER_LOOKUP = 200;
    private static final int BYTES_PER_TERM = 64;
    private static final int MAX_TERMS = 32;

    /** @param terms the commonest that answered, the commonest first */
    public record Found(Holders holders, List<String> terms) {}

    private final IndexReader reader;
    private final List<SearchField> fields;
    private final List<FieldPath> naming;
    private final Cache<Lookup, Found> answers;

    Vocabulary(IndexReader reader, List<SearchField> fields) {
        this.reader = reader;
        this.fields = fields;
        this.naming = fields.stream()
                .filter(field -> field.use() == SearchField.Use.TITLE || field.use() == SearchField.Use.LABEL)
                .map(SearchField::path)
                .toList();
        this.answers = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(MAX_BYTES)
                .<Lookup, Found>weigher((lookup, found) -> BYTES_PER_LOOKUP
                        + lookup.text().length()
                        + found.holders.bytes()
                        + BYTES_PER_TERM * found.terms.size())
                .build();
    }

    List<SearchField> fields() {
        return fields;
    }

    /** The title, and then the labels. */
    public List<FieldPath> naming() {
        return naming;
    }

    public int documents() {
        return reader.numDocs();
    }

    /** Two threads may read the same word at once, but neither waits for the other. */
    public Found find(Lookup lookup) {
        Found found = answers.getIfPresent(lookup);
        if (found == null) {
            found = read(lookup, fields);
            answers.put(lookup, found);
        }
        return found;
    }

    /** For each field's name, the documents in which it answers. */
    public Map<String, RoaringBitmap> byField(Lookup lookup) {
        Map<String, RoaringBitmap> holders = new LinkedHashMap<>();
        fields.forEach(field ->
                holders.put(field.name(), read(lookup, List.of(field)).holders.anywhere()));
        return holders;
    }

    private Found read(Lookup lookup, List<SearchField> among) {
        CompiledAutomaton automaton = lookup.automaton();
        Map<String, Integer> counts = new HashMap<>();
        IntArrayList title = new IntArrayList(0);
        IntArrayList labels = new IntArrayList(0);
        IntArrayList prose = new IntArrayList(0);
        for (SearchField field : among) {
            String name = lookup.fieldFor(field);
            // One or two letters begin some word of nearly every description.
            boolean tooShort = lookup.isPrefix() && lookup.text().length() < 3 && field.use() == SearchField.Use.PROSE;
            if (name != null && !tooShort) {
                IntArrayList docs = switch (field.use()) {
                    case TITLE, KEY -> title;
                    case LABEL -> labels;
                    case PROSE -> prose;
                };
                for (LeafReaderContext segment : reader.leaves()) {
                    new SegmentScan(segment, docs, counts).scan(name, lookup, automaton);
                }
            }
        }
        if (title.isEmpty() && labels.isEmpty() && prose.isEmpty()) {
            return new Found(Holders.NONE, List.of());
        }
        return new Found(
                Holders.of(bitmap(title), bitmap(labels), bitmap(prose)),
                counts.entrySet().stream()
                        .sorted(Map.Entry.<String, Integer>comparingByValue()
                                .reversed()
                                .thenComparing(Map.Entry.comparingByKey()))
                        .limit(MAX_TERMS)
                        .map(term -> lookup.kind() == Lookup.Kind.END
                                ? ItemDocuments.backwards(term.getKey())
                                : term.getKey())
                        .toList());
    }

    private static RoaringBitmap bitmap(IntArrayList docs) {
        RoaringBitmap bitmap = RoaringBitmap.bitmapOfUnordered(docs.toIntArray());
        bitmap.trim();
        return bitmap;
    }

    /** Adds one segment's documents to a list, and counts them by term. */
    private record SegmentScan(LeafReaderContext segment, IntArrayList docs, Map<String, Integer> counts) {
        void scan(String field, Lookup lookup, @Nullable CompiledAutomaton automaton) {
            try {
                Terms terms = segment.reader().terms(field);
                if (terms == null) {
                    return;
                }
                TermsEnum each = automaton == null ? terms.iterator() : automaton.getTermsEnum(terms);
                BytesRef start = lookup.term();
                if (automaton != null) {
                    while (each.next() != null) {
                        add(each);
                    }
                } else if (lookup.isPrefix()) {
                    BytesRef term = each.seekCeil(start) == TermsEnum.SeekStatus.END ? null : each.term();
                    for (; term != null && StringHelper.startsWith(term, start); term = each.next()) {
                        add(each);
                    }
                } else if (each.seekExact(start)) {
                    add(each);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private void add(TermsEnum term) throws IOException {
            Bits live = segment.reader().getLiveDocs();
            PostingsEnum postings = term.postings(null, PostingsEnum.NONE);
            int before = docs.size();
            for (int doc = postings.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = postings.nextDoc()) {
                if (live == null || live.get(doc)) {
                    docs.add(segment.docBase + doc);
                }
            }
            counts.merge(term.term().utf8ToString(), docs.size() - before, Integer::sum);
        }
    }
}
