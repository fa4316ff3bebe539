package dev.kindred.recommender.search.index;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.jspecify.annotations.Nullable;

/** For each document of a reader, its item's index in one catalogue and the length of its title. */
@Internal
public final class DocumentItems {
    private final LiveCatalog catalog;
    private final int[] items;
    private final byte[] titleLengths;
    private final float meanTitleLength;

    /** Where each segment's documents start, by a key that deletions leave as it is. */
    private final Map<IndexReader.CacheKey, Integer> starts = new HashMap<>();

    /** @param earlier of an earlier reader, whose segments need not be read again if the catalogue is the same */
    DocumentItems(DirectoryReader reader, LiveCatalog catalog, @Nullable DocumentItems earlier) throws IOException {
        this.catalog = catalog;
        items = new int[reader.maxDoc()];
        titleLengths = new byte[reader.maxDoc()];
        for (LeafReaderContext segment : reader.leaves()) {
            IndexReader.CacheKey key = segment.reader().getCoreCacheHelper().getKey();
            starts.put(key, segment.docBase);
            if (earlier != null && earlier.isOf(catalog) && earlier.starts.containsKey(key)) {
                int from = earlier.starts.get(key);
                int count = segment.reader().maxDoc();
                System.arraycopy(earlier.items, from, items, segment.docBase, count);
                System.arraycopy(earlier.titleLengths, from, titleLengths, segment.docBase, count);
            } else {
                read(segment);
            }
        }
        long words = 0;
        for (byte length : titleLengths) {
            words += length;
        }
        meanTitleLength = Math.max(1, words / (float) Math.max(1, titleLengths.length));
    }

    private void read(LeafReaderContext segment) throws IOException {
        BinaryDocValues ids = DocValues.getBinary(segment.reader(), ItemDocuments.ID);
        BinaryDocValues titles = DocValues.getBinary(segment.reader(), ItemDocuments.TITLE_WORDS);
        for (int doc = ids.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = ids.nextDoc()) {
            items[segment.docBase + doc] =
                    catalog.storedIndexOf(ids.binaryValue().utf8ToString());
            if (titles.advanceExact(doc)) {
                titleLengths[segment.docBase + doc] = (byte) (titles.binaryValue().length / Integer.BYTES);
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // Each model has one catalogue, which changes in place.
    boolean isOf(LiveCatalog other) {
        return catalog == other;
    }

    /** {@link IdTable#ABSENT} if the catalogue lacks it. */
    public int itemOf(int doc) {
        return items[doc];
    }

    /** As a multiple of the mean. */
    public float titleLength(int doc) {
        return titleLengths[doc] / meanTitleLength;
    }
}
