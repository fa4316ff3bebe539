package dev.kindred.recommender.search.index;

import dev.kindred.shared.Internal;
import org.roaringbitmap.RoaringBitmap;

/**
 * The documents that hold a word. Each set includes the one before it, and is the same object if it adds nothing. None may be changed.
 *
 * @param named in the title or in a label
 */
@Internal
public record Holders(RoaringBitmap title, RoaringBitmap named, RoaringBitmap anywhere) {
    public static final Holders NONE = of(new RoaringBitmap(), new RoaringBitmap(), new RoaringBitmap());

    private static final int BYTES_OF_OBJECTS = 200;

    static Holders of(RoaringBitmap title, RoaringBitmap labels, RoaringBitmap prose) {
        RoaringBitmap named = labels.isEmpty() ? title : RoaringBitmap.or(title, labels);
        return new Holders(title, named, prose.isEmpty() ? named : RoaringBitmap.or(named, prose));
    }

    public boolean isEmpty() {
        return anywhere.isEmpty();
    }

    public int count() {
        return anywhere.getCardinality();
    }

    public boolean hasLabels() {
        return named.getCardinality() > title.getCardinality();
    }

    public boolean hasProse() {
        return anywhere.getCardinality() > named.getCardinality();
    }

    public Holders and(Holders other) {
        return new Holders(
                RoaringBitmap.and(title, other.title),
                RoaringBitmap.and(named, other.named),
                RoaringBitmap.and(anywhere, other.anywhere));
    }

    int bytes() {
        return (isEmpty() ? 0 : BYTES_OF_OBJECTS)
                + title.getSizeInBytes()
                + (hasLabels() ? named.getSizeInBytes() : 0)
                + (hasProse() ? anywhere.getSizeInBytes() : 0);
    }
}
