package dev.kindred.auth.key;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.KeyCalls.KeyChanges;
import dev.kindred.shared.auth.KeyCalls.NewKey;
import dev.kindred.shared.auth.Origins;
import dev.kindred.shared.auth.Scope;
import dev.kindred.shared.json.Json;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A key that may be made: named, with scopes that go together, and origins as browsers write them.
 *
 * @param filter as JSON, which the gateway has checked
 */
record KeyRules(
        String name,
        List<Scope> scopes,
        List<String> origins,
        @Nullable String filter) {
    /** The scopes whose routes give items. */
    private static final Set<Scope> FILTERED = Set.of(Scope.RECOMMEND, Scope.CATALOG, Scope.BROWSER);

    private static final int MAX_NAME_LENGTH = 100;
    private static final int MAX_ORIGINS = 50;
    private static final int MAX_ORIGIN_LENGTH = 300;

    static KeyRules check(NewKey given) {
        List<Scope> scopes = scopes(given.scopes());
        return new KeyRules(
                name(given.name().strip()),
                scopes,
                origins(requireNonNullElse(given.origins(), List.of())),
                filter(given.filter(), scopes));
    }

    static KeyChanges check(KeyChanges given) {
        String name = given.name();
        List<String> origins = given.origins();
        if (name == null && origins == null && given.filter() == null) {
            throw Problem.invalid("name", "or origins or filter must be given");
        }
        return new KeyChanges(
                name == null ? null : name(name.strip()), origins == null ? null : origins(origins), given.filter());
    }

    /** The text to store for a key with these scopes, or null for no filter. */
    static @Nullable String filter(@Nullable JsonNode filter, List<Scope> scopes) {
        if (filter == null || filter.isEmpty()) {
            return null;
        }
        for (Scope scope : scopes) {
            if (scope != Scope.EVENTS && !FILTERED.contains(scope)) {
                throw Problem.invalid(
                        "filter",
                        "cannot go with the scope " + scope.label() + ", which is about all items; make two keys");
            }
        }
        if (Collections.disjoint(scopes, FILTERED)) {
            throw Problem.invalid("filter", "would have no effect, since this key only sends events and gets no items");
        }
        return Json.writeString(filter);
    }

    private static String name(String name) {
        if (name.isEmpty() || name.codePointCount(0, name.length()) > MAX_NAME_LENGTH) {
            throw Problem.invalid("name", "must have 1 to " + MAX_NAME_LENGTH + " characters");
        }
        if (!Text.printable(name).equals(name)) {
            throw Problem.invalid("name", "must be one line, without control characters");
        }
        return name;
    }

    private static List<Scope> scopes(List<Scope> scopes) {
        if (scopes.isEmpty()) {
            String all = Stream.of(Scope.values()).map(Scope::label).collect(Collectors.joining(", "));
            throw Problem.invalid("scopes", "must hold at least one of: " + all);
        }
        if (scopes.contains(Scope.BROWSER)
                && !Set.of(Scope.BROWSER, Scope.EVENTS).containsAll(scopes)) {
            throw Problem.invalid(
                    "scopes", "may hold only events beside browser, because anyone can read a browser key");
        }
        return scopes.stream().distinct().sorted().toList();
    }

    private static List<String> origins(List<String> origins) {
        if (origins.size() > MAX_ORIGINS) {
            throw Problem.invalid("origins", "may hold at most " + MAX_ORIGINS + " entries");
        }
        return origins.stream()
                .map(origin -> Optional.of(origin.strip())
                        .filter(text -> text.length() <= MAX_ORIGIN_LENGTH)
                        .flatMap(Origins::parse)
                        .orElseThrow(() -> Problem.invalid(
                                "origins",
                                "must hold origins such as https://shop.example, with no path or wildcard, not "
                                        + Text.quote(origin))))
                .distinct()
                .toList();
    }
}
