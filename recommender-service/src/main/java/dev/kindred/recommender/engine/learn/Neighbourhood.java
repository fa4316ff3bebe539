package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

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

    final int[] items = new int[MAX_SIZE];

    /** Each neighbour's Gram entry with the item. */
    final float[] overlaps = new float[MAX_SIZE];

    /** Each neighbour's Gram entry with itself. */
    final float[] masses = new float[MAX_SIZE];

    int size;

    private final Interactions data;
    private final int budget;
    private final float[] inverseNorms;
    private final Tally together = new Tally();
    private final Tally members = new Tally();
    private final Marks fans = new Marks();
    private final TopK nearest = new TopK();
    private final int[] slots;
    private final int[] rowOfUser;
    private final IntArrayList[] lateFans = new IntArrayList[MAX_SIZE];
    private final int[] sampleEnds = new int[MAX_SIZE];
    private final int[] offsets = new int[MAX_SIZE + 1];
    private final float[] loneMasses = new float[MAX_SIZE];
    private final float[] rowWeights;
    private final float[] rowSums;
    private int[] rows = new int[0];
    private int rowCount;
    private int fansRead;

    Neighbourhood(Interactions data, int budget) {
        this.data = data;
        this.budget = budget;
        inverseNorms = new float[data.itemMasses.length];
        for (int item = 0; item < inverseNorms.length; item++) {
            inverseNorms[item] = (float) (1 / Math.sqrt(data.itemMasses[item] + SHRINKAGE));
        }
        slots = new int[inverseNorms.length];
        rowOfUser = new int[data.userWeights.length];
        rowWeights = new float[rowOfUser.length + 1];
        rowSums = new float[rowOfUser.length + 1];
        Arrays.setAll(lateFans, slot -> new IntArrayList());
    }

    void load(int item) {
        findNeighbours(item);
        long entries = 0;
        for (int slot = 0; slot < size; slot++) {
            entries += data.itemUsers.length(items[slot]);
        }
        int userCount = rowOfUser.length;
        int sampled = entries <= budget ? userCount : (int) Math.max(1, (long) userCount * budget / entries);
        collectLateFans(item, sampled);
        countMembers(sampled);
        numberRows(sampled);
        compact();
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

    private void findNeighbours(int item) {
        together.reset(slots.length);
        int read = 0;
        int first = data.itemUsers.start(item);
        int fanCount = data.itemUsers.length(item);
        for (fansRead = 0; fansRead < fanCount && read < SEARCH_BUDGETS * budget; fansRead++) {
            int user = data.itemUsers.columns()[first + fansRead];
            together.addRow(data.userItems, user, data.userWeights[user]);
            read += data.userItems.length(user);
        }
        nearest.reset(MAX_SIZE);
        for (int i = 0; i < together.size(); i++) {
            int other = together.index(i);
            if (other != item) {
                nearest.offer(other, together.get(other) * inverseNorms[other]);
            }
        }
        size = nearest.cut();
        for (int slot = 0; slot < size; slot++) {
            items[slot] = nearest.index(slot);
            masses[slot] = data.itemMasses[items[slot]];
            overlaps[slot] = Math.min(masses[slot], together.get(items[slot]) * fanCount / fansRead);
        }
    }

    /** Lists, for each neighbour, the item's own users who fall outside the sample. */
    private void collectLateFans(int item, int sampled) {
        fans.reset(rowOfUser.length);
        for (int slot = 0; slot < size; slot++) {
            slots[items[slot]] = slot + 1;
            lateFans[slot].clear();
        }
        for (int fan = 0; fan < fansRead && keepsFans(item); fan++) {
            int user = data.itemUsers.columns()[data.itemUsers.start(item) + fan];
            fans.add(user);
            for (int entry = data.userItems.start(user); user >= sampled && entry < data.userItems.end(user); entry++) {
                int slot = slots[data.userItems.columns()[entry]] - 1;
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
        return fansRead == data.itemUsers.length(item) && fansRead <= budget / ENTRIES_PER_FAN;
    }

    private void countMembers(int sampled) {
        members.reset(rowOfUser.length);
        int[] users = data.itemUsers.columns();
        int entries = 1;
        for (int slot = 0; slot < size; slot++) {
            int from = data.itemUsers.start(items[slot]);
            int to = data.itemUsers.end(items[slot]);
            int found = sampled == rowOfUser.length ? to : Arrays.binarySearch(users, from, to, sampled);
            sampleEnds[slot] = found < 0 ? -found - 1 : found;
            members.addAll(users, from, sampleEnds[slot], 1);
            members.addAll(lateFans[slot].elements(), 0, lateFans[slot].size(), 1);
            entries += sampleEnds[slot] - from + lateFans[slot].size();
        }
        rows = IntArrays.grow(rows, entries, 0);
    }

    /** Gives each user with two neighbours or more a row, from 1 up, and the others row 0. */
    private void numberRows(int sampled) {
        float standsFor = (float) rowOfUser.length / sampled;
        rowCount = 0;
        for (int i = 0; i < members.size(); i++) {
            int user = members.index(i);
            int kept = (1 - (int) members.get(user)) >>> (Integer.SIZE - 1);
            rowWeights[rowCount + 1] = data.userWeights[user] * (fans.contains(user) ? 1 : standsFor);
            rowCount += kept;
            rowOfUser[user] = rowCount * kept;
        }
    }

    private void compact() {
        for (int slot = 0; slot < size; slot++) {
            int end = append(
                    data.itemUsers.columns(), data.itemUsers.start(items[slot]), sampleEnds[slot], offsets[slot]);
            offsets[slot + 1] = append(lateFans[slot].elements(), 0, lateFans[slot].size(), end);
            float shared = 0;
            for (int entry = offsets[slot]; entry < offsets[slot + 1]; entry++) {
                shared += rowWeights[rows[entry]];
            }
            loneMasses[slot] = Math.max(0, masses[slot] - shared);
        }
    }

    private int append(int[] users, int from, int to, int start) {
        int next = start;
        for (int entry = from; entry < to; entry++) {
            int row = rowOfUser[users[entry]];
            rows[next] = row;
            next += -row >>> (Integer.SIZE - 1);
        }
        return next;
    }
}
