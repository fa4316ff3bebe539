package dev.kindred.standalone.cli;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.shared.Text;
import dev.kindred.shared.json.Json;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The API takes any user and any genre. A person at a terminal would rather hear that one is unknown. */
final class Typos {
    private static final int GENRES_SHOWN = 12;

    private record Genre(String genre) {}

    private record Genres(List<Genre> items, @Nullable String nextCursor) {}

    private record Event(String itemId) {}

    private record Events(List<Event> items) {}

    private final ApiClient api;

    Typos(ApiClient api) {
        this.api = api;
    }

    Optional<String> inUser(String user) {
        return ask("/users/" + ApiClient.encode(user) + "/events?limit=1", Events.class)
                .filter(events -> events.items().isEmpty())
                .map(none ->
                        "the user " + Text.quote(user) + " has no events yet; if that is a surprise, check the id");
    }

    List<String> inGenres(List<String> wanted) {
        if (wanted.isEmpty()) {
            return List.of();
        }
        List<String> known = ask("/genres", Genres.class).filter(all -> all.nextCursor() == null).stream()
                .flatMap(all -> all.items().stream().map(Genre::genre))
                .toList();
        return wanted.stream()
                .filter(genre ->
                        !known.isEmpty() && known.stream().map(Item::fold).noneMatch(Item.fold(genre)::equals))
                .map(genre -> "no item has the genre " + Text.quote(genre) + "; " + advice(genre, known))
                .toList();
    }

    /** Two spellings are alike if half of their pairs of neighbouring letters are. */
    private static String advice(String genre, List<String> known) {
        return known.stream()
                .max(Comparator.comparingDouble(other -> likeness(genre, other)))
                .filter(nearest -> likeness(genre, nearest) >= 0.5)
                .map(nearest -> "did you mean " + Text.quote(nearest) + "?")
                .orElseGet(() -> "the commonest are "
                        + known.stream()
                                .limit(GENRES_SHOWN)
                                .map(Text::printable)
                                .collect(Collectors.joining(", ")));
    }

    private static double likeness(String one, String other) {
        Set<String> left = pairs(one);
        Set<String> right = pairs(other);
        return 2.0 * left.stream().filter(right::contains).count() / (left.size() + right.size());
    }

    private static Set<String> pairs(String word) {
        String padded = " " + Item.fold(word) + " ";
        return IntStream.range(1, padded.length())
                .mapToObj(end -> padded.substring(end - 1, end + 1))
                .collect(Collectors.toSet());
    }

    /** Empty if the token may read lists but not this. */
    private <T> Optional<T> ask(String path, Class<T> answer) {
        try {
            return Optional.of(Json.readOwn(api.get(path), answer));
        } catch (CommandFailure refused) {
            return Optional.empty();
        }
    }
}
