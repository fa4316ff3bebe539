package dev.kindred.recommender.transfer;

import java.util.Locale;

/** How an export is written. */
public enum ExportFormat {
    CSV("text/csv; charset=utf-8"),
    JSONL("application/x-ndjson");

    private final String mediaType;

    ExportFormat(String mediaType) {
        this.mediaType = mediaType;
    }

    public String mediaType() {
        return mediaType;
    }

    public String extension() {
        return name().toLowerCase(Locale.ROOT);
    }
}
