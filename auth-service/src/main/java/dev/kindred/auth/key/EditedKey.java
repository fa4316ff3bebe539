package dev.kindred.auth.key;

import dev.kindred.shared.Text;
import io.vertx.sqlclient.Row;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A key after an edit, with what it was before. */
record EditedKey(
        StoredKey key,
        String oldName,
        List<String> oldOrigins,
        @Nullable String oldFilter) {
    static EditedKey of(Row row) {
        return new EditedKey(
                StoredKey.of(row),
                row.getString("old_name"),
                List.of(row.getArrayOfStrings("old_origins")),
                row.getString("old_filter"));
    }

    /** In words, for the audit log. */
    List<String> differences() {
        List<String> origins = key.listed().origins();
        Stream<String> name =
                oldName.equals(key.listed().name()) ? Stream.empty() : Stream.of("renamed from " + Text.quote(oldName));
        Stream<String> filter = Objects.equals(oldFilter, key.filter())
                ? Stream.empty()
                : Stream.of(key.filter() == null ? "removed the filter" : "set the filter " + Text.quote(key.filter()));
        return Stream.of(name, onlyIn(origins, oldOrigins, "added "), onlyIn(oldOrigins, origins, "removed "), filter)
                .flatMap(words -> words)
                .toList();
    }

    private static Stream<String> onlyIn(List<String> these, List<String> others, String verb) {
        return these.stream().filter(origin -> !others.contains(origin)).map(verb::concat);
    }
}
