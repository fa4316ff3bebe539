package dev.kindred.auth.password;

/** What one Argon2 hash takes. */
record Argon2Cost(int passes, int kibibytes, int lanes) {
    static final int MAX_PASSES = 32;
    static final int MAX_KIBIBYTES = 256 << 10;
    static final int MAX_LANES = 64;
    static final int MIN_KIBIBYTES_PER_LANE = 8;

    boolean isAtLeast(Argon2Cost other) {
        return passes >= other.passes && kibibytes >= other.kibibytes;
    }
}
