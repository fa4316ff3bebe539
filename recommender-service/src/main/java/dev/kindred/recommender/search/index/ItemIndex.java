package dev.kindred.recommender.search.index;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.search.text.Wording;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.SingleInstanceLockFactory;
import org.jspecify.annotations.Nullable;

/**
 * The Lucene index of the catalogue, on the heap. A document names its item by id and is written again only when a searched
 * text changes, so it outlives models, new prices and hiding. One thread uses this class, and any number its snapshots.
 */
@Internal
public final class ItemIndex implements Closeable {
    private final Wording wording;

    /** A file in one buffer is far quicker to slice and to clone, which every lookup does. */
    private final ByteBuffersDirectory directory = new ByteBuffersDirectory(
            new SingleInstanceLockFactory(), ByteBuffersDataOutput::new, ByteBuffersDirectory.OUTPUT_AS_ONE_BUFFER);

    private final IndexWriter writer;

    /** Of each document's texts, by the hash of its item's id. */
    private final Long2LongOpenHashMap fingerprints = new Long2LongOpenHashMap();

    private @Nullable IndexSnapshot latest;
    private int editsRead;

    public ItemIndex(Wording wording) throws IOException {
        this.wording = wording;
        // This policy merges only neighbours, which keeps the documents in the order in which they were added.
        writer = new IndexWriter(
                directory,
                new IndexWriterConfig().setMergePolicy(new LogDocMergePolicy()).setCommitOnClose(false));
    }

    /** Brings the index up to this catalogue. Blocks. */
    public IndexSnapshot follow(LiveCatalog catalog, AttributeSettings settings) throws IOException {
        List<SearchField> fields = SearchField.visible(settings, Visibility.PRIVATE);
        IndexSnapshot before = latest;
        int edits = catalog.indexes().completeThrough();
        IntStream items = IntStream.range(0, catalog.size());
        if (before == null) {
            items = mostPopularFirst(catalog);
        } else if (!before.isOf(catalog)) {
            dropItemsMissingFrom(catalog, before);
        } else if (before.fields().equals(fields)) {
            items = items.filter(item -> catalog.serialOf(item) > editsRead);
        }
        ItemDocuments documents = new ItemDocuments(wording, fields);
        for (int item : items.toArray()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException();
            }
            write(item, catalog, documents);
        }
        if (before == null) {
            writer.forceMerge(1);
        }
        IndexSnapshot after = snapshot(catalog, fields, before);
        latest = after;
        editsRead = edits;
        return after;
    }

    /** Suggestions look only at the first matches, which should be the likeliest. */
    private static IntStream mostPopularFirst(LiveCatalog catalog) {
        Recommender engine = catalog.recommender();
        int[] items = IntStream.range(0, catalog.size()).toArray();
        IntArrays.mergeSort(items, (first, second) -> Double.compare(engine.fans(second), engine.fans(first)));
        return Arrays.stream(items);
    }

    private void dropItemsMissingFrom(LiveCatalog catalog, IndexSnapshot before) throws IOException {
        for (String itemId : before.idsMissingFrom(catalog)) {
            drop(itemId);
        }
    }

    private void write(int item, LiveCatalog catalog, ItemDocuments documents) throws IOException {
        String itemId = catalog.idOf(item);
        if (catalog.isDeleted(item)) {
            drop(itemId);
            return;
        }
        List<List<String>> texts = documents.textsOf(catalog.json(item));
        long fingerprint = documents.fingerprint(texts);
        long key = catalog.hashOf(item);
        if (!fingerprints.containsKey(key)) {
            writer.addDocument(documents.document(itemId, texts));
        } else if (fingerprints.get(key) != fingerprint) {
            writer.updateDocument(new Term(ItemDocuments.ID, itemId), documents.document(itemId, texts));
        }
        fingerprints.put(key, fingerprint);
    }

    private void drop(String itemId) throws IOException {
        if (fingerprints.containsKey(IdTable.hashOf(itemId))) {
            writer.deleteDocuments(new Term(ItemDocuments.ID, itemId));
            fingerprints.remove(IdTable.hashOf(itemId));
        }
    }

    /**
     * A reader of a commit on the heap holds nothing but memory. So it is never closed, and lives as long as some search has it.
     */
    private IndexSnapshot snapshot(LiveCatalog catalog, List<SearchField> fields, @Nullable IndexSnapshot before)
            throws IOException {
        writer.commit();
        if (before == null) {
            return new IndexSnapshot(DirectoryReader.open(directory), fields, catalog, null);
        }
        DirectoryReader changed = DirectoryReader.openIfChanged(before.reader());
        return changed == null && before.isOf(catalog) && before.fields().equals(fields)
                ? before
                : new IndexSnapshot(requireNonNullElse(changed, before.reader()), fields, catalog, before);
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }
}
