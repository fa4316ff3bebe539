package dev.kindred.recommender.engine.text;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What all items say of themselves: their words, their vectors, their dates and their variants. Items that were written since the build
 * are laid over it; a new one has an index beyond the build's.
 */
@Internal
public final class Descriptions {
    private final TextIndex text;
    private final VectorIndex vectors;
    private final int[] published;
    private final int[] newestFirst;
    private final Variants variants;
    private final Recent recent;

    private record Written(int published, long product) {}

    /** @param itemCount with the build's */
    private record Recent(SparseArray<Written> items, RankedEntries newestFirst, int itemCount) {
        Recent with(int[] indexes, Map<Integer, Description> written) {
            RankedEntries.Change dates = new RankedEntries.Change();
            written.forEach((item, description) -> {
                Written before = items.get(item);
                if (before != null && before.published != Timeline.UNDATED) {
                    dates.remove(item, before.published);
                }
                if (description.published() != Timeline.UNDATED) {
                    dates.add(item, description.published());
                }
            });
            return new Recent(
                    items.with(indexes, item -> {
                        Description description = requireNonNull(written.get(item));
                        return new Written(description.published(), description.product());
                    }),
                    newestFirst.with(dates),
                    Math.max(itemCount, Arrays.stream(indexes).max().orElse(-1) + 1));
        }
    }

    private Descriptions(
            TextIndex text, VectorIndex vectors, int[] published, int[] newestFirst, Variants variants, Recent recent) {
        this.text = text;
        this.vectors = vectors;
        this.published = published;
        this.newestFirst = newestFirst;
        this.variants = variants;
        this.recent = recent;
    }

    private static Descriptions of(TextIndex text, VectorIndex vectors, int[] published, Variants variants) {
        return new Descriptions(
                text,
                vectors,
                published,
                newestFirst(IntStream.range(0, published.length), item -> published[item]),
                variants,
                new Recent(new SparseArray<>(), RankedEntries.EMPTY, published.length));
    }

    private static int[] newestFirst(IntStream items, IntUnaryOperator published) {
        int[] dated = items.filter(item -> published.applyAsInt(item) != Timeline.UNDATED)
                .toArray();
        IntArrays.mergeSort(
                dated, (left, right) -> Integer.compare(published.applyAsInt(right), published.applyAsInt(left)));
        return dated;
    }

    /**
     * With these items too, or in place of their older selves. It costs by their number, hardly by those written before.
     *
     * @param written by index, with no gap before or between the new ones
     */
    public Descriptions with(SortedMap<Integer, Description> written) {
        int[] items = written.keySet().stream().mapToInt(item -> item).toArray();
        return new Descriptions(
                text.with(
                        items, written.values().stream().map(Description::terms).toList()),
                vectors.with(
                        items,
                        written.values().stream().map(Description::vector).toList()),
                published,
                newestFirst,
                variants,
                recent.with(items, written));
    }

    /** With the new ones. */
    public int itemCount() {
        return recent.itemCount;
    }

    /** Whether the item is new or reads differently since the build. */
    public boolean isRewritten(int item) {
        return recent.items.get(item) != null;
    }

    public TextIndex text() {
        return text;
    }

    public VectorIndex vectors() {
        return vectors;
    }

    public Variants variants() {
        return variants;
    }

    /** The item, and those of the build that are the same product. */
    public int[] variantsOf(int item) {
        Written written = recent.items.get(item);
        return written == null ? variants.of(item) : variants.of(item, written.product);
    }

    public boolean hasDates() {
        return newestFirst.length + recent.newestFirst.size() > 0;
    }

    /** In minutes, or {@link Timeline#UNDATED}. */
    public int published(int item) {
        Written written = recent.items.get(item);
        return written == null ? published[item] : written.published;
    }

    /** The latest eligible items by their date of publication. */
    public int[] newest(int limit, IntPredicate eligible) {
        int[] few = FewItems.of(eligible);
        IntStream written = IntStream.range(0, recent.newestFirst.size()).map(recent.newestFirst::item);
        IntStream built = Arrays.stream(newestFirst).filter(item -> !isRewritten(item));
        int[] both = newestFirst(
                few == null
                        ? IntStream.concat(
                                written.filter(eligible).limit(limit),
                                built.filter(eligible).limit(limit))
                        : Arrays.stream(few).filter(item -> item < itemCount() && eligible.test(item)),
                this::published);
        return Arrays.copyOf(both, Math.min(limit, both.length));
    }

    public void writeTo(BinaryWriter out) throws IOException {
        text.writeTo(out);
        vectors.writeTo(out);
        out.writeInts(published);
        variants.writeTo(out);
    }

    public static Descriptions readFrom(BinaryReader in) throws IOException {
        return of(TextIndex.readFrom(in), VectorIndex.readFrom(in), in.readInts(), Variants.readFrom(in));
    }

    /** Takes items in any order. */
    public static final class Builder {
        private final List<Description> items;

        public Builder(int itemCount) {
            items = new ArrayList<>(Collections.nCopies(itemCount, Description.NONE));
        }

        public void add(int item, Description description) {
            items.set(item, description);
        }

        public Descriptions build() {
            return of(
                    TextIndex.of(items.stream().map(Description::terms).toList()),
                    VectorIndex.of(items.stream().map(Description::vector).toList()),
                    items.stream().mapToInt(Description::published).toArray(),
                    Variants.of(items.stream().mapToLong(Description::product).toArray()));
        }
    }
}
