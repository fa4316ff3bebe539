package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.math.SparseRows;
import it.unimi.dsi.fastutil.chars.CharArrays;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;

/** Every user's history and every item's genres and tags, at seven bytes an interaction. */
public final class TrainingData {
    private final SparseRows userItems;
    private final byte[] opinions;
    private final char[] ages;
    private final SparseRows features;
    private final float[] trend;

    private TrainingData(SparseRows userItems, byte[] opinions, char[] ages, SparseRows features, float[] trend) {
        this.userItems = userItems;
        this.opinions = opinions;
        this.ages = ages;
        this.features = features;
        this.trend = trend;
    }

    public static Builder builder(int itemCount, RatingScale scale) {
        return new Builder(itemCount, scale);
    }

    public int itemCount() {
        return userItems.columnCount();
    }

    public int userCount() {
        return userItems.rowCount();
    }

    /** The number of distinct pairs of a user and an item. */
    public int interactionCount() {
        return userItems.size();
    }

    public History history(int user) {
        int from = userItems.start(user);
        int to = userItems.end(user);
        return new History(
                user, userItems.row(user), Arrays.copyOfRange(opinions, from, to), Arrays.copyOfRange(ages, from, to));
    }

    /** Each user's items, newest first, whatever the opinion. */
    SparseRows userItems() {
        return userItems;
    }

    /** Each user's items with a positive opinion, newest first. */
    SparseRows likedItems() {
        return userItems.filter(entry -> opinions[entry] > 0);
    }

    /** Each item's genres and tags as ascending numbers. */
    SparseRows features() {
        return features;
    }

    float[] trend() {
        return trend;
    }

    /** Takes items in any order and feedback user by user. Builds once. */
    public static final class Builder {
        private final int itemCount;
        private final RatingScale scale;
        private final Vocabulary vocabulary;
        private final Trend trend;
        private final SparseRows.Builder userItems;
        private final ByteArrayOutputStream opinions = new ByteArrayOutputStream();
        private char[] ages = new char[0];
        private History.Builder current;
        private int currentUser = -1;

        private Builder(int itemCount, RatingScale scale) {
            this.itemCount = itemCount;
            this.scale = scale;
            vocabulary = new Vocabulary(itemCount);
            trend = new Trend(itemCount);
            userItems = new SparseRows.Builder(itemCount);
            current = History.builder(scale);
        }

        /** Letter case is ignored, and a genre and a tag of the same name are one feature. */
        public Builder describe(int item, Collection<String> genres, Collection<String> tags) {
            vocabulary.describe(item, genres, tags);
            return this;
        }

        /**
         * @param user the user's index, never below that of the previous call
         * @param rating read only for {@link Kind#RATING}
         * @param time epoch milliseconds, or {@link History#UNDATED}
         */
        public Builder add(int user, int item, Kind kind, double rating, long time) {
            Objects.checkIndex(item, itemCount);
            if (user < Math.max(0, currentUser)) {
                throw new IllegalArgumentException(
                        "feedback must come user by user, but user " + user + " follows " + currentUser);
            }
            while (currentUser < user) {
                endUser();
            }
            current.add(item, kind, rating, time);
            return this;
        }

        public TrainingData build() {
            endUser();
            return new TrainingData(
                    userItems.build(),
                    opinions.toByteArray(),
                    Arrays.copyOf(ages, opinions.size()),
                    vocabulary.features(),
                    trend.decayedCounts());
        }

        private void endUser() {
            if (currentUser >= 0) {
                History history = current.build(currentUser);
                ages = CharArrays.grow(ages, opinions.size() + history.size());
                for (int i = 0; i < history.size(); i++) {
                    userItems.add(history.item(i));
                    ages[opinions.size()] = history.age(i);
                    opinions.write(history.opinion(i));
                }
                userItems.endRow();
                current.forEachDatedPositive(trend);
                current = History.builder(scale);
            }
            currentUser++;
        }
    }
}
