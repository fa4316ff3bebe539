package dev.kindred.recommender.search.index;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemJson;
import dev.kindred.recommender.search.text.Word;
import dev.kindred.recommender.search.text.Wording;
import dev.kindred.shared.Text;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;

/** Makes the Lucene document of an item. */
final class ItemDocuments {
    /** The item's id: a term to replace the document by, and a value to find the item by. */
    static final String ID = "id";

    /** The hashes of the title's stems, in their order. */
    static final String TITLE_WORDS = "title_words";

    static final int MAX_TITLE_WORDS = Long.SIZE;

    private static final int MAX_WORDS = 2_000;
    private static final int SHORTEST_COMPOUND = 7;

    private final Wording wording;
    private final List<SearchField> fields;
    private final List<FieldPath> paths;

    ItemDocuments(Wording wording, List<SearchField> fields) {
        this.wording = wording;
        this.fields = fields;
        this.paths = fields.stream().map(SearchField::path).toList();
    }

    /** For each field, the item's texts. */
    List<List<String>> textsOf(ItemJson item) {
        List<List<String>> texts = new ArrayList<>(paths.size());
        for (FieldPath path : paths) {
            List<String> found = new ArrayList<>(1);
            collect(item.value(path), found);
            texts.add(found);
        }
        return texts;
    }

    private static void collect(JsonNode value, List<String> into) {
        if (value.isTextual() || value.isNumber()) {
            into.add(value.asText());
        }
        value.forEach(member -> collect(member, into));
    }

    /** Stays the same through an edit of anything that is not searched. */
    long fingerprint(List<List<String>> texts) {
        long hash = 0;
        for (int field = 0; field < texts.size(); field++) {
            for (String text : texts.get(field)) {
                SearchField of = fields.get(field);
                hash = HashCommon.mix(
                                hash + of.name().hashCode() + of.use().name().hashCode())
                        ^ IdTable.hashOf(text);
            }
        }
        return hash;
    }

    List<IndexableField> document(String itemId, List<List<String>> texts) {
        List<IndexableField> document = new ArrayList<>();
        add(document, ID, itemId);
        document.add(new BinaryDocValuesField(ID, new BytesRef(itemId)));
        for (int i = 0; i < fields.size(); i++) {
            SearchField field = fields.get(i);
            int room = field.use() == SearchField.Use.KEY ? 0 : MAX_WORDS;
            for (String text : texts.get(i)) {
                addKey(document, field, text);
                List<Word> words = room == 0 ? List.of() : wording.words(text, room);
                room -= words.size();
                words.forEach(word -> addWord(document, field, word));
                if (field.use() == SearchField.Use.TITLE) {
                    addTitle(document, words);
                }
            }
        }
        return document;
    }

    private static void addKey(List<IndexableField> document, SearchField field, String text) {
        boolean isKey = field.use() == SearchField.Use.KEY
                ? text.length() <= 2 * Text.MAX_ID_LENGTH
                : field.use() == SearchField.Use.LABEL
                        && field.name().startsWith(SearchField.ATTRIBUTE)
                        && Keys.isCode(text);
        if (isKey) {
            add(document, field.keys(), Keys.exact(text));
            add(document, field.keys(), Keys.loose(text));
        }
    }

    /** Without spaces, one character can be a word too. */
    private static void addWord(List<IndexableField> document, SearchField field, Word word) {
        add(document, field.stems(), word.stem());
        if (word.kind() == Word.Kind.UNSPACED) {
            word.form().codePoints().forEach(code -> add(document, field.stems(), Character.toString(code)));
        } else {
            add(document, field.forms(), word.form());
        }
    }

    private static void addTitle(List<IndexableField> document, List<Word> words) {
        byte[] hashes = new byte[Math.min(words.size(), MAX_TITLE_WORDS) * Integer.BYTES];
        for (int i = 0; i * Integer.BYTES < hashes.length; i++) {
            Word word = words.get(i);
            BitUtil.VH_LE_INT.set(hashes, i * Integer.BYTES, word.stem().hashCode());
            if (i > 0 && words.get(i - 1).hasLetters(1) && word.hasLetters(2)) {
                add(document, SearchField.PAIRS, words.get(i - 1).form() + word.stem());
            }
            if (word.hasLetters(SHORTEST_COMPOUND)) {
                add(document, SearchField.ENDINGS, backwards(word.stem()));
                add(document, SearchField.ENDINGS, backwards(word.form()));
            }
        }
        document.add(new BinaryDocValuesField(TITLE_WORDS, new BytesRef(hashes)));
    }

    static String backwards(String text) {
        return new StringBuilder(text).reverse().toString();
    }

    private static void add(List<IndexableField> document, String field, String term) {
        document.add(new StringField(field, term, Field.Store.NO));
    }
}
