package dev.kindred.recommender.evaluate;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers ids as they arrive, and afterwards in the order of their UTF-8 bytes, as a server's model does. */
final class Ids {
    private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
    private final List<byte[]> texts = new ArrayList<>();

    int number(String id) {
        return numbers.computeIfAbsent(id, unused -> {
            texts.add(id.getBytes(StandardCharsets.UTF_8));
            return texts.size() - 1;
        });
    }

    int size() {
        return texts.size();
    }

    /** For each number, its index: the first {@code sorted} ids in order, and any later ones after them. */
    int[] indexes(int sorted) {
        int[] order = IntStream.range(0, size()).toArray();
        IntArrays.mergeSort(
                order, 0, sorted, (left, right) -> Arrays.compareUnsigned(texts.get(left), texts.get(right)));
        int[] indexes = new int[order.length];
        for (int index = 0; index < order.length; index++) {
            indexes[order[index]] = index;
        }
        return indexes;
    }
}
