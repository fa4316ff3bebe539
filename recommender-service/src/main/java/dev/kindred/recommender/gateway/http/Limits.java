package dev.kindred.recommender.gateway.http;

/** The API's stated limits. */
public final class Limits {
    public static final int JSON_BYTES = 10 << 20;
    public static final int BATCH_ENTRIES = 10_000;
    public static final int PAGE_ENTRIES = 1_000;
    public static final int REQUEST_LINE_BYTES = 64 << 10;
    static final int HEADER_BYTES = 32 << 10;

    private Limits() {}
}
