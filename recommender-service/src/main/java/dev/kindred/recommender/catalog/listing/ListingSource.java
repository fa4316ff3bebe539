package dev.kindred.recommender.catalog.listing;

import dev.kindred.recommender.catalog.filter.Bindings;
import java.util.List;
import java.util.Optional;

/** Something that can be listed, in pieces of SQL. */
sealed interface ListingSource permits ItemSource, GenreSource {
    /** What follows FROM, ending in a WHERE clause. */
    String rows(ListQuery query, Bindings bindings);

    /** The fields that an entry shows unless others are chosen. */
    List<String> usualFields();

    /** The expression of a field that may be chosen. */
    Optional<String> field(String name, Bindings bindings);

    /** For messages. */
    String fieldNames();

    /** An expression for about how large an entry is. */
    String bytes();

    List<String> usualOrder();

    /** The field that no two entries share, which ends every order. */
    String key();

    /** The columns that sort by a field, if the listing can be sorted by it. */
    Optional<List<SortColumn>> sortColumns(String name, boolean descending, Bindings bindings);

    /** For messages. */
    String sortNames();
}
