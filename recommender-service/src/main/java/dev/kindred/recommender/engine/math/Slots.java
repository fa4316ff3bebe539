package dev.kindred.recommender.engine.math;

/** Finds where an index stands in a short list, in constant time. */
public final class Slots {
    private int[] slotsPlusOne = new int[0];
    private int[] listed = new int[0];

    /** Takes a new list of indexes below {@code capacity}, which must not change while it is in use. */
    public Slots reset(int capacity, int[] list) {
        for (int index : listed) {
            slotsPlusOne[index] = 0;
        }
        if (slotsPlusOne.length < capacity) {
            slotsPlusOne = new int[Headroom.grown(slotsPlusOne.length, capacity)];
        }
        listed = list;
        for (int slot = 0; slot < list.length; slot++) {
            slotsPlusOne[list[slot]] = slot + 1;
        }
        return this;
    }

    /** The index's last position in the list, or -1. */
    public int get(int index) {
        return slotsPlusOne[index] - 1;
    }
}
