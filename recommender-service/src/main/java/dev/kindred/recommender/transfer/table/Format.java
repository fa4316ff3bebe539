package dev.kindred.recommender.transfer.table;

/** The kinds of file that can be read. */
public enum Format {
    CSV,
    TSV,
    JSON,
    JSONL,
    XLSX;

    /** Whether each row names its own values, which have types, so that there is no header and nothing to guess. */
    public boolean isKeyed() {
        return this == JSON || this == JSONL;
    }
}
