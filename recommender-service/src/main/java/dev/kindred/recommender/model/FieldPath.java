package dev.kindred.recommender.model;

import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import java.util.List;
import java.util.stream.Stream;

/** The names that lead to a value in an item's JSON, such as {@code attributes} and {@code price}. */
@Internal
public final class FieldPath {
    public static final FieldPath GENRES = new FieldPath(List.of("genres"));

    static final String ATTRIBUTES = "attributes";

    private final List<String> names;
    private final List<byte[]> written;

    public FieldPath(List<String> names) {
        this.names = names;
        this.written = names.stream().map(Json::write).toList();
    }

    public static FieldPath ofAttribute(String name) {
        return new FieldPath(List.of(ATTRIBUTES, name));
    }

    /** Without repeats. */
    public static List<FieldPath> all(Stream<List<String>> paths) {
        return paths.distinct().map(FieldPath::new).toList();
    }

    List<String> names() {
        return names;
    }

    /** Each name as JSON. */
    List<byte[]> written() {
        return written;
    }
}
