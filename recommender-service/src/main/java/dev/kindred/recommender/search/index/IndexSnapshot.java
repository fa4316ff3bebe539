package dev.kindred.recommender.search.index;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.MultiDocValues;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The index at one moment. */
@Internal
public final class IndexSnapshot {
    private record View(AttributeSettings settings, Vocabulary vocabulary) {}

    private final DirectoryReader reader;
    private final List<SearchField> fields;
    private final DocumentItems items;
    private final Map<Visibility, View> byClearance = new ConcurrentHashMap<>();
    private @Nullable DocumentItems ofOtherModel;

    IndexSnapshot(DirectoryReader reader, List<SearchField> fields, LiveCatalog catalog, @Nullable IndexSnapshot before)
            throws IOException {
        this.reader = reader;
        this.fields = fields;
        this.items = new DocumentItems(reader, catalog, before == null ? null : before.items);
    }

    DirectoryReader reader() {
        return reader;
    }

    /** All that are indexed. */
    public List<SearchField> fields() {
        return fields;
    }

    public int size() {
        return reader.numDocs();
    }

    /** If not, {@link #itemsIn} has to look up every item once. */
    public boolean isOf(LiveCatalog catalog) {
        return items.isOf(catalog);
    }

    public DocumentItems itemsIn(LiveCatalog catalog) {
        return isOf(catalog) ? items : itemsInOther(catalog);
    }

    private synchronized DocumentItems itemsInOther(LiveCatalog catalog) {
        if (ofOtherModel == null || !ofOtherModel.isOf(catalog)) {
            try {
                ofOtherModel = new DocumentItems(reader, catalog, null);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return ofOtherModel;
    }

    List<String> idsMissingFrom(LiveCatalog catalog) throws IOException {
        DocumentItems there = itemsIn(catalog);
        List<String> missing = new ArrayList<>();
        BinaryDocValues ids = MultiDocValues.getBinaryValues(reader, ItemDocuments.ID);
        for (int doc = 0; doc < reader.maxDoc(); doc++) {
            if (there.itemOf(doc) == IdTable.ABSENT && ids.advanceExact(doc)) {
                missing.add(ids.binaryValue().utf8ToString());
            }
        }
        return missing;
    }

    /** The words that a caller may search under these settings, whichever were in force when the index was written. */
    @SuppressWarnings("ReferenceEquality") // Only a short cut: equal settings give the same fields.
    public Vocabulary vocabulary(AttributeSettings settings, Visibility clearance) {
        View view = byClearance.get(clearance);
        if (view == null || view.settings != settings) {
            List<SearchField> visible = SearchField.visible(settings, clearance);
            view = new View(
                    settings,
                    view != null && view.vocabulary.fields().equals(visible)
                            ? view.vocabulary
                            : new Vocabulary(reader, visible));
            byClearance.put(clearance, view);
        }
        return view.vocabulary;
    }

    /** For each of these documents, which must ascend, the hashes of its title's stems in their order. */
    public int[][] titlesOf(int[] docs) {
        try {
            return readTitles(docs);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private int[][] readTitles(int[] docs) throws IOException {
        BinaryDocValues values = MultiDocValues.getBinaryValues(reader, ItemDocuments.TITLE_WORDS);
        int[][] titles = new int[docs.length][];
        for (int i = 0; i < docs.length; i++) {
            BytesRef bytes = values != null && values.advanceExact(docs[i]) ? values.binaryValue() : new BytesRef();
            titles[i] = new int[bytes.length / Integer.BYTES];
            for (int word = 0; word < titles[i].length; word++) {
                titles[i][word] = (int) BitUtil.VH_LE_INT.get(bytes.bytes, bytes.offset + word * Integer.BYTES);
            }
        }
        return titles;
    }
}
