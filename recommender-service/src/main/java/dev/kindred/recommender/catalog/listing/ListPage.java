package dev.kindred.recommender.catalog.listing;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of a listing.
 *
 * @param items JSON objects as the database wrote them
 * @param count the number of entries on all pages, if it was asked for
 */
public record ListPage(
        List<RawValue> items,
        @Nullable String nextCursor,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Long count) {}
