package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * One item's nearest items by cosine, and their Gram matrix: the small regression problem of that item. The matrix is
 * kept in factored form, as each neighbour's users, less those who have no second neighbour and so only add to the
 * diagonal. Where that is too much to read, users who have the item itself are kept and the others are sampled.
 */
final class Neighbourhood {
    static final int MAX_SIZE = 120;

    /** Keeps an item with a single user from being the nearest to all that user's items. */
    private static final float SHRINKAGE = 10;

    /** The search for neighbours reads each entry once, and the regression many times, so it may read more. */
    private static final int SEARCH_BUDGETS = 8;

    /** An item with more users than the budget over this has enough of them within the sample. */
    private static final int ENTRIES_PER_FAN = 16;

    /** The rows of users with more items are read last, when most of the likely neighbours have turned up. */
    private static final int LONG_ROW = 200;

    /** With more candidates than the budget over this, long rows bring no further ones. */
    private static final int ENTRIES_PER_CANDIDATE = 8;

    final int[] items = new int[MAX_SIZE];

    /** Each neighbour's Gram entry with the item. */
    final float[] overlaps = new float[MAX_SIZE];

    /** Each neighbour's Gram entry with itself. */
    final float[] masses = new float[MAX_SIZE];

    int size;

    private final float[] userWeights;
    private final Interactions.Weights whole;
    private final int budget;
    private final float[] inverseNorms;
    private final Tally together = new Tally();
    private final SharedUsers members;
    private final long[] candidates;
    private final TopK nearest = new TopK();
    private final int[] slots;
    private final int userCount;
    private final IntArrayList[] lateFans = new IntArrayList[MAX_SIZE];
    private final int[] sampleEnds = new int[MAX_SIZE];
    private final int[] offsets = new int[MAX_SIZE + 1];
    private final float[] loneMasses = new float[MAX_SIZE];
    private final float[] rowWeights;
    private final float[] rowSums;
    private int[] rows = new int[0];
    private int[] known = new int[0];
    private int rowCount;
    private int fansRead;

    Neighbourhood(Interactions.Weights whole, int budget) {
        this.whole = whole;
        this.budget = budget;
        userWeights = whole.users();
        inverseNorms = new float[whole.masses().length];
        for (int item = 0; item < inverseNorms.length; item++) {
            inverseNorms[item] = (float) (1 / Math.sqrt(whole.masses()[item] + SHRINKAGE));
        }
        slots = new int[inverseNorms.length];
        candidates = new long[inverseNorms.length / Long.SIZE + 1];
        userCount = userWeights.length;
        members = new SharedUsers(userCount);
        rowWeights = new float[userCount + 1];
        rowSums = new float[userCount + 1];
        Arrays.setAll(lateFans, slot -> new IntArrayList());
    }

    /** How many of the first fans in this row the search for neighbours reads. */
    static int fansToRead(SparseRows fans, int row, IntUnaryOperator lengthOfFan, int budget) {
        int count = 0;
        for (int read = 0; count < fans.length(row) && read < SEARCH_BUDGETS * budget; count++) {
            read += lengthOfFan.applyAsInt(fans.columns()[fans.start(row) + count]);
        }
        return count;
    }

    void load(Interactions data, int item) {
        findNeighbours(data, item);
        gather(data, item);
    }

    /** With neighbours that were found earlier, as one row of items and overlaps. */
    void load(Interactions data, int item, WeightedRows found, int row) {
        fansRead = fansToRead(data.itemUsers(), item, data.userItems()::length, budget);
        size = found.links().length(row);
        for (int slot = 0; slot < size; slot++) {
            items[slot] = found.links().columns()[found.links().start(row) + slot];
            overlaps[slot] = found.weights()[found.links().start(row) + slot];
            masses[slot] = whole.masses()[items[slot]];
        }
        gather(data, item);
    }

    /** Of the neighbours' fans, those below this number are read. */
    int sampledUsers() {
        long entries = 0;
        for (int slot = 0; slot < size; slot++) {
            entries += whole.fanCounts()[items[slot]];
        }
        return entries <= budget ? userCount : (int) Math.max(1, (long) userCount * budget / entries);
    }

    private void gather(Interactions data, int item) {
        int sampled = sampledUsers();
        collectLateFans(data, item, sampled);
        countMembers(data, sampled);
        weighRows(data, item, sampled);
        compact(data);
    }

    /** Multiplies the Gram matrix by a vector. */
    void multiply(float[] vector, float[] product) {
        int[] entries = rows;
        float[] sums = rowSums;
        Arrays.fill(sums, 0, rowCount + 1, 0);
        for (int slot = 0; slot < size; slot++) {
            float value = vector[slot];
            for (int entry = offsets[slot]; entry < offsets[slot + 1]; entry++) {
                sums[entries[entry]] += value;
            }
        }
        for (int row = 0; row <= rowCount; row++) {
            sums[row] *= rowWeights[row];
        }
        for (int slot = 0; slot < size; slot++) {
            float sum = loneMasses[slot] * vector[slot];
            for (int entry = offsets[slot]; entry < offsets[slot + 1]; entry++) {
                sum += sums[entries[entry]];
            }
            product[slot] = sum;
        }
    }

    void findNeighbours(Interactions data, int item) {
        together.reset(slots.length);
        int first = data.itemUsers().start(item);
        int fanCount = whole.fanCounts()[item];
        int[] fans = data.itemUsers().columns();
        fansRead = fansToRead(data.itemUsers(), item, data.userItems()::length, budget);
        for (int fan = first; fan < first + fansRead; fan++) {
            if (data.userItems().length(fans[fan]) <= LONG_ROW) {
                together.addRow(data.userItems(), fans[fan], userWeights[fans[fan]]);
            }
        }
        addLongRows(data, first);
        together.offerTo(nearest.reset(MAX_SIZE), inverseNorms, item);
        size = nearest.cut();
        for (int slot = 0; slot < size; slot++) {
            items[slot] = nearest.index(slot);
            masses[slot] = whole.masses()[items[slot]];
            overlaps[slot] = Math.min(masses[slot], together.get(items[slot]) * fanCount / fansRead);
        }
    }

    /**
     * Most of a long row is items that nobody else links to this one, and in a large catalogue each is a miss of the
     * processor's cache. One bit for each item does fit there, so that tells which are candidates.
     */
    private void addLongRows(Interactions data, int firstFan) {
        int marked = 0;
        int[] columns = data.userItems().columns();
        for (int fan = firstFan; fan < firstFan + fansRead; fan++) {
            int user = data.itemUsers().columns()[fan];
            if (data.userItems().length(user) <= LONG_ROW) {
                continue;
            }
            if (together.size() < budget / ENTRIES_PER_CANDIDATE) {
                together.addRow(data.userItems(), user, userWeights[user]);
                continue;
            }
            for (; marked < together.size(); marked++) {
                candidates[together.index(marked) >>> 6] |= 1L << together.index(marked);
            }
            int count = 0;
            known = IntArrays.grow(known, data.userItems().length(user), 0);
            for (int entry = data.userItems().start(user);
                    entry < data.userItems().end(user);
                    entry++) {
                known[count] = columns[entry];
                count += (int) (candidates[columns[entry] >>> 6] >>> columns[entry]) & 1;
            }
            together.addAll(known, 0, count, userWeights[user]);
        }
        for (int i = 0; i < marked; i++) {
            candidates[together.index(i) >>> 6] = 0;
        }
    }

    /** Lists, for each neighbour, the item's own users who fall outside the sample. */
    private void collectLateFans(Interactions data, int item, int sampled) {
        for (int slot = 0; slot < size; slot++) {
            slots[items[slot]] = slot + 1;
            lateFans[slot].clear();
        }
        for (int fan = 0; fan < fansRead && sampled < userCount && keepsFans(item); fan++) {
            int user = data.itemUsers().columns()[data.itemUsers().start(item) + fan];
            for (int entry = data.userItems().start(user);
                    user >= sampled && entry < data.userItems().end(user);
                    entry++) {
                int slot = slots[data.userItems().columns()[entry]] - 1;
                if (slot >= 0) {
                    lateFans[slot].add(user);
                }
            }
        }
        for (int slot = 0; slot < size; slot++) {
            slots[items[slot]] = 0;
        }
    }

    private boolean keepsFans(int item) {
        return fansRead == whole.fanCounts()[item] && fansRead <= budget / ENTRIES_PER_FAN;
    }

    private void countMembers(Interactions data, int sampled) {
        members.clear();
        int[] users = data.itemUsers().columns();
        int entries = 1;
        for (int slot = 0; slot < size; slot++) {
            int from = data.itemUsers().start(items[slot]);
            int to = data.itemUsers().end(items[slot]);
            int found = sampled == userCount ? to : Arrays.binarySearch(users, from, to, sampled);
            sampleEnds[slot] = found < 0 ? -found - 1 : found;
            members.count(users, from, sampleEnds[slot]);
            members.count(lateFans[slot].elements(), 0, lateFans[slot].size());
            entries += sampleEnds[slot] - from + lateFans[slot].size();
        }
        rows = IntArrays.grow(rows, entries, 0);
    }

    /** Each user with two neighbours or more has a row. One of the sample stands for others too, and a fan only for itself. */
    private void weighRows(Interactions data, int item, int sampled) {
        float standsFor = (float) userCount / sampled;
        rowCount = members.number();
        for (int row = 1; row <= rowCount; row++) {
            rowWeights[row] = userWeights[members.user(row)] * standsFor;
        }
        for (int fan = data.itemUsers().start(item); fan < data.itemUsers().end(item) && keepsFans(item); fan++) {
            int user = data.itemUsers().columns()[fan];
            rowWeights[members.row(user)] = userWeights[user];
        }
        rowWeights[0] = 0;
    }

    private void compact(Interactions data) {
        for (int slot = 0; slot < size; slot++) {
            int end = members.append(
                    data.itemUsers().columns(),
                    data.itemUsers().start(items[slot]),
                    sampleEnds[slot],
                    rows,
                    offsets[slot]);
            offsets[slot + 1] = members.append(lateFans[slot].elements(), 0, lateFans[slot].size(), rows, end);
            float shared = 0;
            for (int entry = offsets[slot]; entry < offsets[slot + 1]; entry++) {
                shared += rowWeights[rows[entry]];
            }
            loneMasses[slot] = Math.max(0, masses[slot] - shared);
        }
    }
}
