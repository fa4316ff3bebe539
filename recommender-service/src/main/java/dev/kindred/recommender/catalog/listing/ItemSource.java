package dev.kindred.recommender.catalog.listing;

import dev.kindred.recommender.catalog.ItemRows;
import dev.kindred.recommender.catalog.filter.Bindings;
import dev.kindred.recommender.catalog.listing.SortColumn.KeyType;
import dev.kindred.shared.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The catalogue's items. The expressions for sorting and searching are those that the items table has indexes on. */
final class ItemSource implements ListingSource {
    private static final String ATTRIBUTE = "attributes__";
    private static final String CREATED_AT = "created_at";
    private static final List<String> COLUMNS = List.of("item_id", "title", "genres", "tags", "attributes", "hidden");

    /** Keeps a cursor, which holds the sort keys, short. */
    private static final int SORTED_CHARACTERS = 100;

    private final Set<String> withheld;
    private final List<String> named;

    /**
     * @param withheld attributes to leave out of every item
     * @param named the ids that a search finds beside the titles
     */
    ItemSource(Set<String> withheld, List<String> named) {
        this.withheld = withheld;
        this.named = named;
    }

    @Override
    public String rows(ListQuery query, Bindings bindings) {
        return "items WHERE " + query.itemsSql(bindings)
                + query.search()
                        .map(text -> " AND " + search(bindings.text(text), bindings))
                        .orElse("");
    }

    private String search(String text, Bindings bindings) {
        return """
                (title_words @@ word_query(%1$s) OR item_id = ANY (%2$s)
                 OR (word_query(%1$s) IS NULL AND strpos(title, %1$s) > 0))""".formatted(text, bindings.bind(named.toArray(String[]::new), "text[]"));
    }

    @Override
    public List<String> usualFields() {
        return COLUMNS;
    }

    @Override
    public Optional<String> field(String name, Bindings bindings) {
        if (name.equals("attributes") && !withheld.isEmpty()) {
            return Optional.of("attributes - " + bindings.bind(withheld.toArray(String[]::new), "text[]"));
        }
        return switch (name) {
            case CREATED_AT ->
                Optional.of("to_char(created_at AT TIME ZONE 'UTC', 'YYYY-MM-DD\"T\"HH24:MI:SS.US\"Z\"')");
            case "hidden" -> Optional.of(ItemRows.SHOWN_HIDDEN);
            case "blocked" -> Optional.of(name);
            case "withheld" -> Optional.of("coalesce(withheld, '{}')");
            default -> COLUMNS.stream().filter(name::equals).findFirst();
        };
    }

    @Override
    public String fieldNames() {
        return String.join(", ", COLUMNS) + ", blocked, withheld and " + CREATED_AT;
    }

    @Override
    public String bytes() {
        return "content_bytes";
    }

    @Override
    public List<String> usualOrder() {
        return List.of(key());
    }

    @Override
    public String key() {
        return "item_id";
    }

    @Override
    public Optional<List<SortColumn>> sortColumns(String name, boolean descending, Bindings bindings) {
        String title = descending ? "coalesce(sort_title, '')" : "coalesce(sort_title, chr(1114111))";
        return switch (name) {
            case "item_id" -> Optional.of(List.of(new SortColumn("item_id", KeyType.TEXT, descending)));
            case "title" -> Optional.of(List.of(new SortColumn(title, KeyType.TEXT, descending)));
            case CREATED_AT -> Optional.of(List.of(new SortColumn(CREATED_AT, KeyType.TIME, descending)));
            default -> attributePath(name).map(path -> attributeColumns(bindings.attribute(path), descending));
        };
    }

    @Override
    public String sortNames() {
        return "item_id, title, created_at and attributes__NAME";
    }

    static Optional<List<String>> attributePath(String name) {
        return Optional.of(name)
                .filter(given -> given.startsWith(ATTRIBUTE))
                .map(given -> List.of(given.substring(ATTRIBUTE.length()).split("__", -1)))
                .filter(path -> path.size() <= Json.MAX_DEPTH && !path.contains(""));
    }

    /** Numbers, then texts, then booleans, then items with none of these, whichever the direction. */
    private static List<SortColumn> attributeColumns(String value, boolean descending) {
        String kind =
                "CASE jsonb_typeof(%s) WHEN 'number' THEN 0 WHEN 'string' THEN 1 WHEN 'boolean' THEN 2 ELSE 3 END";
        String number = "CASE jsonb_typeof(%1$s) WHEN 'number' THEN %1$s::numeric ELSE 0 END";
        String text =
                "CASE WHEN jsonb_typeof(%1$s) IN ('string', 'boolean') THEN left(%1$s #>> '{}', %2$s) ELSE '' END";
        return List.of(
                new SortColumn(kind.formatted(value), KeyType.NUMBER, false),
                new SortColumn(number.formatted(value), KeyType.NUMBER, descending),
                new SortColumn(text.formatted(value, SORTED_CHARACTERS) + " COLLATE \"C\"", KeyType.TEXT, descending));
    }
}
