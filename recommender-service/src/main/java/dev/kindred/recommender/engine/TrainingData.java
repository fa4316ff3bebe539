package dev.kindred.recommender.engine;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.engine.context.UserFacts;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.text.Description;
import dev.kindred.recommender.engine.text.Descriptions;
import dev.kindred.recommender.engine.timeline.TimelineBuilder;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every user's history and every item's genres and tags, at seven bytes an interaction. */
public final class TrainingData {
    private final SparseRows userItems;
    private final byte[] opinions;
    private final char[] ages;
    private final SparseRows features;
    private final @Nullable Particulars particulars;

    /** What only a build needs, and a stored model goes without. The labels are the hashes of the features' names. */
    @Internal
    public record Particulars(Timelines timelines, Descriptions descriptions, long[] labels, UserFacts facts) {}

    private TrainingData(
            SparseRows userItems,
            byte[] opinions,
            char[] ages,
            SparseRows features,
            @Nullable Particulars particulars) {
        this.userItems = userItems;
        this.opinions = opinions;
        this.ages = ages;
        this.features = features;
        this.particulars = particulars;
    }

    /** Without what items say of themselves, and without particulars. */
    @Internal
    public static TrainingData ofEvents(Timelines timelines, int itemCount) {
        return of(timelines, new SparseRows(0, new int[itemCount + 1], new int[0]), null);
    }

    private static TrainingData of(Particulars particulars, SparseRows features) {
        return of(particulars.timelines(), features, particulars);
    }

    private static TrainingData of(Timelines timelines, SparseRows features, @Nullable Particulars particulars) {
        SparseRows.Builder userItems = new SparseRows.Builder(features.rowCount());
        byte[] opinions = new byte[Math.toIntExact(timelines.size())];
        char[] ages = new char[opinions.length];
        int size = 0;
        for (int user = 0; user < timelines.userCount(); user++) {
            History history = History.of(user, timelines.row(user));
            for (int i = 0; i < history.size(); i++) {
                userItems.add(history.item(i));
                ages[size] = history.age(i);
                opinions[size++] = history.opinion(i);
            }
            userItems.endRow();
        }
        return new TrainingData(
                userItems.build(), Arrays.copyOf(opinions, size), Arrays.copyOf(ages, size), features, particulars);
    }

    @Internal
    public Particulars particulars() {
        return requireNonNull(particulars, "this data comes from a stored model");
    }

    /** The data as it was before this minute. */
    @Internal
    public TrainingData before(int minute) {
        return with(particulars().timelines().before(minute));
    }

    /** The same items with these events. */
    @Internal
    public TrainingData with(Timelines timelines) {
        return of(
                new Particulars(
                        timelines,
                        particulars().descriptions(),
                        particulars().labels(),
                        particulars().facts()),
                features);
    }

    /** The same with what is known of its users, under its own indexes of users and items. */
    @Internal
    public TrainingData with(UserFacts facts) {
        Particulars known = new Particulars(
                particulars().timelines(),
                particulars().descriptions(),
                particulars().labels(),
                facts);
        return new TrainingData(userItems, opinions, ages, features, known);
    }

    /** What a model keeps of it. */
    @Internal
    public TrainingData stored() {
        return new TrainingData(userItems, opinions, ages, features, null);
    }

    /** The same data without any event on the items that the selection drops from a user's history. */
    @Internal
    public TrainingData keepingEvents(Selection selection) {
        Timelines timelines = particulars().timelines();
        Timelines.Builder kept = new Timelines.Builder();
        Marks dropped = new Marks();
        for (int user = 0; user < userCount(); user++) {
            dropped.reset(itemCount());
            for (int entry = userItems.start(user); entry < userItems.end(user); entry++) {
                if (!selection.keeps(user, entry - userItems.start(user), opinions[entry])) {
                    dropped.add(userItems.columns()[entry]);
                }
            }
            kept.add(timelines.row(user), item -> !dropped.contains(item));
        }
        kept.add(timelines.row(userCount()), item -> true);
        return with(kept.build());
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
        if (particulars != null) {
            return History.of(user, particulars.timelines().row(user));
        }
        int from = userItems.start(user);
        int to = userItems.end(user);
        return new History(
                user, userItems.row(user), Arrays.copyOfRange(opinions, from, to), Arrays.copyOfRange(ages, from, to));
    }

    /** Empty if the user had no event on the item. */
    @Internal
    public OptionalInt opinion(int user, int item) {
        for (int entry = userItems.start(user); entry < userItems.end(user); entry++) {
            if (userItems.columns()[entry] == item) {
                return OptionalInt.of(opinions[entry]);
            }
        }
        return OptionalInt.empty();
    }

    /** Each user's items, newest first, whatever the opinion. */
    @Internal
    public SparseRows userItems() {
        return userItems;
    }

    /** Each user's items with a positive opinion, newest first. */
    @Internal
    public SparseRows likedItems() {
        return userItems.filter(entry -> opinions[entry] > 0);
    }

    /** Each item's genres and tags as ascending numbers. */
    @Internal
    public SparseRows features() {
        return features;
    }

    @Internal
    public byte[] opinions() {
        return opinions;
    }

    @Internal
    public char[] ages() {
        return ages;
    }

    public Counts counts() {
        return new Counts(userCount(), itemCount(), interactionCount());
    }

    public Set<Trait> traits() {
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        if (interactionCount() > 0) {
            traits.add(Trait.FEEDBACK);
        }
        if (ordered()) {
            traits.add(Trait.ORDER);
        }
        if (IntStream.range(0, opinions.length).anyMatch(entry -> opinions[entry] != opinions[0])) {
            traits.add(Trait.GRADES);
        }
        if (features.size() > 0) {
            traits.add(Trait.CONTENT);
        }
        if (interactionCount() > userItems.usedColumnCount() * Setting.RIDGE_PENALTY.fallback()) {
            traits.add(Trait.DENSITY);
        }
        return traits;
    }

    @Internal
    public boolean ordered() {
        return IntStream.range(0, userCount()).anyMatch(this::ordered);
    }

    /** Whether any of the user's feedback is newer than the rest. */
    @Internal
    public boolean ordered(int user) {
        return userItems.length(user) > 1 && ages[userItems.start(user)] != ages[userItems.end(user) - 1];
    }

    /** The opinion from which a held-out item is worth finding: a keen one, or the median where most are milder. */
    @Internal
    public byte wantedOpinion() {
        int[] atLeast = new int[Opinion.STRONGEST + 1];
        for (byte opinion : opinions) {
            atLeast[Math.max(0, opinion)]++;
        }
        for (int opinion = Opinion.STRONGEST - 1; opinion > 0; opinion--) {
            atLeast[opinion] += atLeast[opinion + 1];
        }
        byte wanted = Opinion.KEEN;
        while (2L * atLeast[wanted] < atLeast[1]) {
            wanted--;
        }
        return wanted;
    }

    /** The same data with only some of its opinions, and without its particulars. */
    @Internal
    public TrainingData keeping(Selection selection) {
        BitSet kept = new BitSet(opinions.length);
        for (int user = 0; user < userCount(); user++) {
            for (int entry = userItems.start(user); entry < userItems.end(user); entry++) {
                if (selection.keeps(user, entry - userItems.start(user), opinions[entry])) {
                    kept.set(entry);
                }
            }
        }
        if (kept.cardinality() == opinions.length) {
            return this;
        }
        SparseRows rows = userItems.filter(kept::get);
        int[] entries = kept.stream().toArray();
        byte[] keptOpinions = new byte[entries.length];
        for (int i = 0; i < entries.length; i++) {
            keptOpinions[i] = opinions[entries[i]];
        }
        char[] keptAges = new char[entries.length];
        for (int user = 0; user < userCount(); user++) {
            History.assignAges(
                    keptAges, rows.start(user), rows.end(user), i -> ages[entries[i]] == ages[entries[i - 1]]);
        }
        return new TrainingData(rows, keptOpinions, keptAges, features, null);
    }

    @Internal
    public void writeTo(BinaryWriter out) throws IOException {
        userItems.writeTo(out);
        out.writeBytes(opinions);
        out.writeChars(ages);
        features.writeTo(out);
    }

    @Internal
    public static TrainingData readFrom(BinaryReader in) throws IOException {
        return new TrainingData(SparseRows.readFrom(in), in.readBytes(), in.readChars(), SparseRows.readFrom(in), null);
    }

    /** Picks feedback by its user, its position in that user's history, and its opinion. */
    @Internal
    public interface Selection {
        boolean keeps(int user, int position, byte opinion);
    }

    /** Takes items in any order and feedback user by user. Builds once. */
    public static final class Builder {
        private final int itemCount;
        private final RatingScale scale;
        private final Vocabulary vocabulary;
        private final Descriptions.Builder descriptions;
        private final Timelines.Builder timelines = new Timelines.Builder();
        private final TimelineBuilder guests = new TimelineBuilder();
        private TimelineBuilder current = new TimelineBuilder();
        private int currentUser = -1;

        private Builder(int itemCount, RatingScale scale) {
            this.itemCount = itemCount;
            this.scale = scale;
            vocabulary = new Vocabulary(itemCount);
            descriptions = new Descriptions.Builder(itemCount);
        }

        /** Letter case is ignored, and a genre and a tag of the same name are one feature. */
        public Builder describe(int item, Collection<String> genres, Collection<String> tags) {
            vocabulary.describe(item, genres, tags);
            return this;
        }

        @Internal
        public Builder describe(int item, Description description) {
            descriptions.add(item, description);
            return this;
        }

        /**
         * @param user the user's index, never below that of the previous call
         * @param rating read only for {@link Kind#RATING}
         * @param time epoch milliseconds, or {@link History#UNDATED}
         * @deprecated it takes only the built-in kinds; a build adds events through {@link #eventsOf}
         */
        @Deprecated
        public Builder add(int user, int item, Kind kind, double rating, long time) {
            eventsOf(user)
                    .add(
                            Objects.checkIndex(item, itemCount),
                            Opinion.action(kind, rating, scale),
                            time,
                            1,
                            TimelineBuilder.NO_ORDER);
            return this;
        }

        /** @param user the user's index, never below that of the previous call */
        @Internal
        public TimelineBuilder eventsOf(int user) {
            if (user < Math.max(0, currentUser)) {
                throw new IllegalArgumentException(
                        "feedback must come user by user, but user " + user + " follows " + currentUser);
            }
            while (currentUser < user) {
                endUser();
            }
            return current;
        }

        /** Takes the orders that have no customer. */
        @Internal
        public TimelineBuilder guests() {
            return guests;
        }

        public TrainingData build() {
            endUser();
            timelines.add(guests.build(), item -> true);
            return of(
                    new Particulars(timelines.build(), descriptions.build(), vocabulary.labels(), UserFacts.NONE),
                    vocabulary.features());
        }

        private void endUser() {
            if (currentUser >= 0) {
                timelines.add(current.build(), item -> true);
                current = new TimelineBuilder();
            }
            currentUser++;
        }
    }
}
