package dev.kindred.recommender.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.List;

/**
 * Ids and their dense indexes, without an object for each: the ids lie in one array as UTF-8, under an open-addressing
 * table that is at most half full. That is about 16 bytes an id beside its text, where a HashMap takes over 100.
 */
public final class IdTable {
    public static final int ABSENT = -1;
    private static final long FNV_OFFSET = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;

    private final PackedBytes ids;
    private final int[] slots;

    @Internal
    public IdTable(PackedBytes ids) {
        this.ids = ids;
        slots = new int[HashCommon.arraySize(ids.size(), 0.5f)];
        Arrays.fill(slots, ABSENT);
        for (int index = 0; index < ids.size(); index++) {
            int slot = (int) hashOf(index) & (slots.length - 1);
            while (slots[slot] != ABSENT) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = index;
        }
    }

    public int size() {
        return ids.size();
    }

    public String id(int index) {
        return new String(ids.bytes(), ids.start(index), ids.end(index) - ids.start(index), UTF_8);
    }

    public int indexOf(String id) {
        return indexOf(id.getBytes(UTF_8));
    }

    /** For each id of the other table, its index here. */
    @Internal
    public int[] indexesOf(IdTable other) {
        int[] indexes = new int[other.size()];
        Arrays.setAll(indexes, index -> equals(other) ? index : indexOf(other.id(index)));
        return indexes;
    }

    private int indexOf(byte[] wanted) {
        int slot = (int) hash(wanted, 0, wanted.length) & (slots.length - 1);
        for (int index = slots[slot]; index != ABSENT; index = slots[slot]) {
            if (isAt(index, wanted)) {
                return index;
            }
            slot = (slot + 1) & (slots.length - 1);
        }
        return ABSENT;
    }

    /**
     * As {@link #indexOf} gives them. A lookup reads three arrays in turn, each at random. Taking each step for all ids
     * lets those misses of the cache overlap instead of queueing.
     */
    int[] indexesOf(List<String> wanted) {
        byte[][] texts = new byte[wanted.size()][];
        int[] found = new int[texts.length];
        for (int i = 0; i < texts.length; i++) {
            texts[i] = wanted.get(i).getBytes(UTF_8);
            found[i] = (int) hash(texts[i], 0, texts[i].length) & (slots.length - 1);
        }
        for (int i = 0; i < texts.length; i++) {
            found[i] = slots[found[i]];
        }
        int[] lastBytes = new int[texts.length];
        for (int i = 0; i < texts.length && ids.bytes().length > 0; i++) {
            lastBytes[i] = ids.bytes()[Math.max(0, ids.starts()[found[i] + 1] - 1)];
        }
        for (int i = 0; i < texts.length; i++) {
            byte[] text = texts[i];
            boolean first = found[i] != ABSENT
                    && text.length > 0
                    && lastBytes[i] == text[text.length - 1]
                    && isAt(found[i], text);
            found[i] = first ? found[i] : indexOf(text);
        }
        return found;
    }

    private boolean isAt(int index, byte[] id) {
        return Arrays.equals(ids.bytes(), ids.start(index), ids.end(index), id, 0, id.length);
    }

    /** The same as {@code hashOf(id(index))}. */
    public long hashOf(int index) {
        return hash(ids.bytes(), ids.start(index), ids.end(index));
    }

    /** A hash that every instance and release agrees on: cursors carry it. */
    public static long hashOf(String id) {
        byte[] bytes = id.getBytes(UTF_8);
        return hash(bytes, 0, bytes.length);
    }

    private static long hash(byte[] bytes, int from, int to) {
        long hash = FNV_OFFSET;
        for (int i = from; i < to; i++) {
            hash = (hash ^ Byte.toUnsignedInt(bytes[i])) * FNV_PRIME;
        }
        return HashCommon.murmurHash3(hash);
    }

    @Internal
    public PackedBytes packed() {
        return ids;
    }
}
