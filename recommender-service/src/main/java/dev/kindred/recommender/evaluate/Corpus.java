package dev.kindred.recommender.evaluate;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.engine.Holdout;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.transfer.rows.FeedbackRow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Collects items and feedback, in any order, into the training data that a server would read from its database. */
public final class Corpus {
    private final RatingScale scale;
    private final Ids users = new Ids();
    private final Ids items = new Ids();
    private final Map<Integer, Description> descriptions = new HashMap<>();
    private final FeedbackLog feedback = new FeedbackLog();
    private final List<FeedbackRow> test = new ArrayList<>();

    private record Description(List<String> genres, List<String> tags, boolean hidden) {}

    /** @param onOffer which items may be recommended */
    public record Split(Holdout holdout, IntPredicate onOffer) {}

    public Corpus(RatingScale scale) {
        this.scale = scale;
    }

    public void addItem(Item item) {
        descriptions.put(items.number(item.itemId()), new Description(item.genres(), item.tags(), item.hidden()));
    }

    public void addFeedback(FeedbackRow row) {
        log(row, feedback);
    }

    /** Adds feedback that the model is to find, and never sees. */
    public void addTest(FeedbackRow row) {
        test.add(row);
    }

    /** Holds out the latest fifth of each user's feedback. */
    public Split splitByTime() {
        return new Split(Holdout.of(training()), onOffer());
    }

    /** Holds out the test feedback. Call it last: it numbers the ids that only the test feedback has. */
    public Split splitByTest() {
        TrainingData training = training();
        IntPredicate onOffer = onOffer();
        FeedbackLog held = new FeedbackLog();
        test.forEach(row -> log(row, held));
        TrainingData wanted = held.feed(
                TrainingData.builder(items.size(), scale),
                users.indexes(training.userCount()),
                items.indexes(training.itemCount()));
        return new Split(Holdout.of(training, wanted), onOffer);
    }

    private void log(FeedbackRow row, FeedbackLog log) {
        log.add(
                users.number(row.userId()),
                items.number(row.itemId()),
                row.type().kind(),
                row.rating(),
                row.timestamp());
    }

    /** All the feedback but the test's. */
    public TrainingData training() {
        int[] itemIndexes = items.indexes(items.size());
        TrainingData.Builder builder = TrainingData.builder(items.size(), scale);
        descriptions.forEach((number, item) -> builder.describe(itemIndexes[number], item.genres, item.tags));
        return feedback.feed(builder, users.indexes(users.size()), itemIndexes);
    }

    private IntPredicate onOffer() {
        int[] itemIndexes = items.indexes(items.size());
        BitSet hidden = new BitSet();
        descriptions.forEach((number, item) -> hidden.set(itemIndexes[number], item.hidden));
        return item -> !hidden.get(item);
    }
}
