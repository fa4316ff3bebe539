package dev.kindred.recommender.evaluate;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Numbers ids as they arrive, and afterwards in the order of their UTF-8 bytes, as a server's model does. */
final class IdNumbers {
    private final Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>();
    private final List<String> texts = new ArrayList<>();

    int number(String id) {
        return numbers.computeIfAbsent(id, unused -> {
            texts.add(id);
            return texts.size() - 1;
        });
    }

    boolean contains(String id) {
        return numbers.containsKey(id);
    }

    String text(int number) {
        return texts.get(number);
    }

    int size() {
        return texts.size();
    }

    /** For each number, its index: the ids that the model knows in order, and all others after them. */
    int[] indexes(BitSet known) {
        byte[][] bytes =
                texts.stream().map(id -> id.getBytes(StandardCharsets.UTF_8)).toArray(byte[][]::new);
        int[] order = IntStream.range(0, size()).toArray();
        IntArrays.mergeSort(
                order,
                (left, right) -> known.get(left) == known.get(right)
                        ? Arrays.compareUnsigned(bytes[left], bytes[right])
                        : Boolean.compare(known.get(right), known.get(left)));
        int[] indexes = new int[order.length];
        for (int index = 0; index < order.length; index++) {
            indexes[order[index]] = index;
        }
        return indexes;
    }
}
