package dev.kindred.recommender.engine.classic;

import dev.kindred.recommender.engine.SimilarUser;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Who likes what, in both directions. */
@Internal
public final class UserNeighbours {
    /** Caps the entries read in one search for similar users. Within it, the search is exact. */
    private static final int SEARCH_BUDGET = 400_000;

    /** Of one fan's items, the newest. */
    private static final int MAX_READ = 500;

    private final SparseRows userItems;
    private final SparseRows itemUsers;

    public UserNeighbours(SparseRows userItems) {
        this.userItems = userItems;
        itemUsers = userItems.transpose();
    }

    public SparseRows userItems() {
        return userItems;
    }

    /** 0 for an item that is newer than the model. */
    public int fans(int item) {
        return item < itemUsers.rowCount() ? itemUsers.length(item) : 0;
    }

    /** How many users like any of the first items, and any of the second too. */
    public int sharedFans(int[] first, int[] second, Marks scratch) {
        Marks fans = scratch.reset(userItems.rowCount());
        int[] users = itemUsers.columns();
        for (int item : first) {
            for (int i = 0, count = fans(item); i < count; i++) {
                fans.add(users[itemUsers.start(item) + i]);
            }
        }
        if (second.length > 1) {
            return (int) Arrays.stream(second)
                    .filter(item -> fans(item) > 0)
                    .flatMap(item -> Arrays.stream(itemUsers.row(item)))
                    .filter(fans::contains)
                    .distinct()
                    .count();
        }
        int shared = 0;
        for (int i = 0, count = fans(second[0]); i < count; i++) {
            shared += fans.contains(users[itemUsers.start(second[0]) + i]) ? 1 : 0;
        }
        return shared;
    }

    /** Adds to each item how many fans it shares with this one. Of many fans a sample is read, and stands for all. */
    public void addSharedFans(int item, int mostFans, Tally shared) {
        int stride = fans(item) / Math.max(1, mostFans) + 1;
        for (int i = 0; i < fans(item); i += stride) {
            int fan = itemUsers.columns()[itemUsers.start(item) + i];
            int from = userItems.start(fan);
            shared.addAll(userItems.columns(), from, from + Math.min(userItems.length(fan), MAX_READ), stride);
        }
    }

    /** The users nearest to a set of items by Jaccard similarity, nearest first, leaving out {@code self}. */
    public List<SimilarUser> nearest(int[] liked, int self, int limit, Scratch scratch) {
        Tally shared = scratch.users.reset(userItems.rowCount());
        int[] rarestFirst = liked.clone();
        IntArrays.mergeSort(rarestFirst, (left, right) -> Integer.compare(fans(left), fans(right)));
        int budget = SEARCH_BUDGET;
        for (int i = 0; i < rarestFirst.length; i++) {
            int from = itemUsers.start(rarestFirst[i]);
            int count = Math.min(fans(rarestFirst[i]), budget / (rarestFirst.length - i));
            shared.addAll(itemUsers.columns(), from, from + count, 1);
            budget -= count;
        }
        TopK best = scratch.best.reset(Math.min(limit, shared.size()));
        for (int i = 0; i < shared.size(); i++) {
            int user = shared.index(i);
            if (user != self) {
                best.offer(user, shared.get(user) / (liked.length + userItems.length(user) - shared.get(user)));
            }
        }
        return IntStream.range(0, best.sort())
                .mapToObj(position -> new SimilarUser(best.index(position), best.score(position)))
                .toList();
    }
}
