package dev.kindred.recommender.evaluate;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Kind;
import dev.kindred.recommender.engine.TrainingData;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows of feedback in the order of their file, without an object for each. */
final class FeedbackLog {
    private static final List<Kind> KINDS = List.of(Kind.values());

    private final IntArrayList users = new IntArrayList();
    private final IntArrayList items = new IntArrayList();
    private final IntArrayList kinds = new IntArrayList();
    private final DoubleArrayList ratings = new DoubleArrayList();
    private final LongArrayList times = new LongArrayList();

    void add(int user, int item, Kind kind, @Nullable Double rating, @Nullable Instant time) {
        users.add(user);
        items.add(item);
        kinds.add(KINDS.indexOf(kind));
        ratings.add(rating == null ? 0 : rating);
        times.add(time == null ? History.UNDATED : time.toEpochMilli());
    }

    /** Feeds the rows user by user, under the indexes that their numbers map to. */
    TrainingData feed(TrainingData.Builder builder, int[] userIndexes, int[] itemIndexes) {
        int[] rows = IntStream.range(0, users.size()).toArray();
        IntArrays.mergeSort(
                rows,
                (left, right) -> Integer.compare(userIndexes[users.getInt(left)], userIndexes[users.getInt(right)]));
        for (int row : rows) {
            builder.add(
                    userIndexes[users.getInt(row)],
                    itemIndexes[items.getInt(row)],
                    KINDS.get(kinds.getInt(row)),
                    ratings.getDouble(row),
                    times.getLong(row));
        }
        return builder.build();
    }
}
