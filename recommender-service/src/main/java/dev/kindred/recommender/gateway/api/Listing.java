package dev.kindred.recommender.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One page of a list that is read from the database. */
record Listing<T>(List<T> items, @Nullable String nextCursor) {
    /** @param fetched up to one entry more than the limit, which shows that another page follows */
    static <T> Listing<T> of(List<T> fetched, int limit, Function<T, Record> position) {
        if (fetched.size() <= limit) {
            return new Listing<>(fetched, null);
        }
        byte[] last = Json.write(position.apply(fetched.get(limit - 1)));
        return new Listing<>(
                fetched.subList(0, limit),
                Base64.getUrlEncoder().withoutPadding().encodeToString(last));
    }

    /** The position that the request's cursor holds. */
    static <P extends Record> Optional<P> position(Request request, Class<P> type) {
        return request.query().text("cursor").map(cursor -> {
            try {
                return Json.read(new String(Base64.getUrlDecoder().decode(cursor), UTF_8), type);
            } catch (IllegalArgumentException | Problem e) {
                throw Problem.invalid("cursor", "must be the next_cursor of a page of this list");
            }
        });
    }
}
