package dev.kindred.recommender.engine.text;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable array that is mostly empty. A changed one shares all pages with it but those that were written. */
final class SparseArray<T> {
    private static final int PAGE_BITS = 8;
    private static final int PAGE = 1 << PAGE_BITS;

    private final List<@Nullable List<@Nullable T>> pages;

    SparseArray() {
        this(new ArrayList<>(0));
    }

    private SparseArray(List<@Nullable List<@Nullable T>> pages) {
        this.pages = pages;
    }

    @Nullable
    T get(int index) {
        List<@Nullable T> page = index >> PAGE_BITS < pages.size() ? pages.get(index >> PAGE_BITS) : null;
        return page == null ? null : page.get(index & (PAGE - 1));
    }

    /** @param valueAt gives the new value at each of the indexes */
    SparseArray<T> with(int[] indexes, IntFunction<T> valueAt) {
        List<@Nullable List<@Nullable T>> later = new ArrayList<>(pages);
        Int2ObjectMap<List<@Nullable T>> written = new Int2ObjectOpenHashMap<>();
        for (int index : indexes) {
            int number = index >> PAGE_BITS;
            while (later.size() <= number) {
                later.add(null);
            }
            if (!written.containsKey(number)) {
                List<@Nullable T> shared = later.get(number);
                written.put(number, new ArrayList<>(shared == null ? Collections.nCopies(PAGE, null) : shared));
                later.set(number, written.get(number));
            }
            written.get(number).set(index & (PAGE - 1), valueAt.apply(index));
        }
        return new SparseArray<>(later);
    }

    /** The indexes that have a value, ascending. */
    IntStream indexes() {
        return IntStream.range(0, pages.size() * PAGE).filter(index -> get(index) != null);
    }
}
