package dev.kindred.recommender.engine.math;

/** Sums positive amounts by index, at a cost that depends on the indexes touched and not on how many there could be. */
public final class Tally {
    private float[] sums = new float[0];
    private int[] touched = new int[1];
    private int size;

    /** Empties the tally and makes room for indexes below {@code capacity}. */
    public Tally reset(int capacity) {
        if (sums.length < capacity) {
            sums = new float[capacity];
            touched = new int[capacity + 1];
        } else {
            for (int i = 0; i < size; i++) {
                sums[touched[i]] = 0;
            }
        }
        size = 0;
        return this;
    }

    public void add(int index, float amount) {
        addAt(index, amount);
    }

    /** Adds the amount at each column of one row. */
    public void addRow(SparseRows rows, int row, float amount) {
        addAll(rows.columns(), rows.start(row), rows.end(row), amount);
    }

    public void addAll(int[] indexes, int from, int to, float amount) {
        for (int entry = from; entry < to; entry++) {
            addAt(indexes[entry], amount);
        }
    }

    private void addAt(int index, float amount) {
        float before = sums[index];
        touched[size] = index;
        size += (Float.floatToRawIntBits(before) - 1) >>> (Integer.SIZE - 1);
        sums[index] = before + amount;
    }

    public float get(int index) {
        return sums[index];
    }

    /** The number of indexes touched. */
    public int size() {
        return size;
    }

    public int index(int position) {
        return touched[position];
    }
}
