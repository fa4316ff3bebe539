package dev.kindred.recommender.catalog.listing;

import dev.kindred.recommender.catalog.filter.Bindings;
import dev.kindred.recommender.catalog.listing.SortColumn.KeyType;
import java.util.List;
import java.util.Optional;

/** The genres of the items that pass the filter, each with the number of those items that have it. */
final class GenreSource implements ListingSource {
    private static final List<String> COLUMNS = List.of("genre", "count");

    /** Items share few combinations of genres, so counting those first leaves far fewer arrays to take apart. */
    @Override
    public String rows(ListQuery query, Bindings bindings) {
        String search = query.search()
                .map(text -> "strpos(plain_text(genre), plain_text(" + bindings.text(text) + ")) > 0")
                .orElse("true");
        return """
                (SELECT genre COLLATE "C" AS genre, sum(items) AS count
                 FROM (SELECT genres, count(*) AS items FROM items WHERE %s GROUP BY genres) AS combinations,
                      unnest(genres) AS genre
                 GROUP BY 1) AS genres
                WHERE %s""".formatted(query.itemsSql(bindings), search);
    }

    @Override
    public List<String> usualFields() {
        return COLUMNS;
    }

    @Override
    public Optional<String> field(String name, Bindings bindings) {
        return COLUMNS.stream().filter(name::equals).findFirst();
    }

    @Override
    public String fieldNames() {
        return String.join(" and ", COLUMNS);
    }

    @Override
    public String bytes() {
        return "octet_length(genre)";
    }

    @Override
    public List<String> usualOrder() {
        return List.of("-count", key());
    }

    @Override
    public String key() {
        return "genre";
    }

    @Override
    public Optional<List<SortColumn>> sortColumns(String name, boolean descending, Bindings bindings) {
        return switch (name) {
            case "count" -> Optional.of(List.of(new SortColumn("count", KeyType.NUMBER, descending)));
            case "genre" ->
                Optional.of(List.of(
                        new SortColumn("plain_text(genre) COLLATE \"C\"", KeyType.TEXT, descending),
                        new SortColumn("genre", KeyType.TEXT, descending)));
            default -> Optional.empty();
        };
    }

    @Override
    public String sortNames() {
        return fieldNames();
    }
}
