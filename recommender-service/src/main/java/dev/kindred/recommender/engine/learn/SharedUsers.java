package dev.kindred.recommender.engine.learn;

import it.unimi.dsi.fastutil.ints.IntArrays;

/**
 * Gives a row, from 1 up, to each user who is counted twice or more. Most are counted once, and with many users a
 * number for each would miss the processor's cache every time. So counting takes two bits a user, and only those with a
 * row have their number read. No method branches on a user, as that is as good as random.
 */
final class SharedUsers {
    private static final int WORD_LOG2 = 6;

    /** For each 64 users, a word of those counted once and a word of those counted twice. */
    private final long[] bits;

    private final int[] rows;
    private int[] users = new int[1];
    private int size;

    SharedUsers(int userCount) {
        bits = new long[2 * ((userCount >>> WORD_LOG2) + 1)];
        rows = new int[userCount + 1];
    }

    void count(int[] some, int from, int to) {
        users = IntArrays.grow(users, size + to - from + 1);
        int[] found = users;
        int count = size;
        for (int entry = from; entry < to; entry++) {
            int user = some[entry];
            int word = 2 * (user >>> WORD_LOG2);
            long once = bits[word];
            long twice = bits[word + 1];
            found[count] = user;
            count += (int) ((once & ~twice) >>> user) & 1;
            bits[word] = once | 1L << user;
            bits[word + 1] = twice | (once & 1L << user);
        }
        size = count;
    }

    /** Ends the counting, and returns the number of rows. */
    int number() {
        for (int row = 1; row <= size; row++) {
            rows[user(row) + 1] = row;
        }
        return size;
    }

    int user(int row) {
        return users[row - 1];
    }

    /** 0 for a user without one. */
    int row(int user) {
        return rows[(user + 1) & -((int) (bits[2 * (user >>> WORD_LOG2) + 1] >>> user) & 1)];
    }

    /** Writes the rows of those users who have one from {@code start} on, and returns where they end. Call it for all that were counted. */
    int append(int[] some, int from, int to, int[] into, int start) {
        int next = start;
        for (int entry = from; entry < to; entry++) {
            int row = row(some[entry]);
            bits[2 * (some[entry] >>> WORD_LOG2)] = 0;
            into[next] = row;
            next += -row >>> (Integer.SIZE - 1);
        }
        return next;
    }

    void clear() {
        for (; size > 0; size--) {
            bits[2 * (user(size) >>> WORD_LOG2) + 1] = 0;
        }
    }
}
