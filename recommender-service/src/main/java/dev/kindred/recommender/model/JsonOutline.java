package dev.kindred.recommender.model;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Finds a member of a JSON object without parsing the others. The JSON is as Kindred writes it, with no space between its
 * parts. A small object is scanned. For a large one, the outline holds where its members start, sorted by name, at 4 bytes
 * each. It is worked out from the bytes, so a stored model does not hold it.
 */
final class JsonOutline {
    static final int ABSENT = -1;

    /** Scanning so many bytes takes about as long as parsing one short value. */
    static final int LARGE = 1_024;

    private final byte[] json;

    /** By the position of the object's brace. */
    private final Int2ObjectMap<int[]> members;

    /** @param starts of each of the objects that follow one another, and the end of the last */
    JsonOutline(byte[] json, int... starts) {
        this.json = json;
        Int2ObjectMap<int[]> large = new Int2ObjectOpenHashMap<>(0);
        for (int i = 1; i < starts.length; i++) {
            outline(starts[i - 1], starts[i], large);
        }
        members = large.isEmpty() ? Int2ObjectMaps.emptyMap() : large;
    }

    private void outline(int start, int end, Int2ObjectMap<int[]> into) {
        if (end - start < LARGE || json[start] != '{') {
            return;
        }
        IntArrayList found = new IntArrayList();
        int member = start + 1;
        while (member < end) {
            found.add(member);
            int value = valueOf(member);
            int valueEnd = endOf(value);
            outline(value, valueEnd, into);
            member = valueEnd + 1;
        }
        found.unstableSort((left, right) -> compare(left, json, right, endOfText(right)));
        into.put(start, found.toIntArray());
    }

    /**
     * Where the member starts, or {@link #ABSENT}, also if the value at this position is no object.
     *
     * @param name as JSON, with its quotes
     */
    int member(int object, byte[] name) {
        if (json[object] != '{') {
            return ABSENT;
        }
        int[] sorted = members.get(object);
        return sorted == null ? scan(object, name) : search(sorted, name);
    }

    private int scan(int object, byte[] name) {
        int before = json[object + 1] == '}' ? object + 1 : object;
        while (json[before] != '}') {
            if (compare(before + 1, name, 0, name.length) == 0) {
                return before + 1;
            }
            before = endOf(valueOf(before + 1));
        }
        return ABSENT;
    }

    private int search(int[] sorted, byte[] name) {
        int low = 0;
        int high = sorted.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = compare(sorted[middle], name, 0, name.length);
            if (order == 0) {
                return sorted[middle];
            }
            low = order < 0 ? middle + 1 : low;
            high = order > 0 ? middle - 1 : high;
        }
        return ABSENT;
    }

    /** No name with its quotes is the start of another, so the member's own length does not matter. */
    private int compare(int member, byte[] other, int from, int to) {
        return Arrays.compare(json, member, Math.min(json.length, member + to - from), other, from, to);
    }

    /** Where the member's value starts. */
    int valueOf(int member) {
        return endOfText(member) + 1;
    }

    /** The position after a member's value. */
    int endOf(int value) {
        int at = value;
        int depth = 0;
        while (depth > 0 || (json[at] != ',' && json[at] != '}')) {
            switch (json[at]) {
                case '"' -> at = endOfText(at) - 1;
                case '{', '[' -> depth++;
                case '}', ']' -> depth--;
                default -> {}
            }
            at++;
        }
        return at;
    }

    private int endOfText(int quote) {
        int at = quote + 1;
        while (json[at] != '"') {
            at += json[at] == '\\' ? 2 : 1;
        }
        return at + 1;
    }
}
