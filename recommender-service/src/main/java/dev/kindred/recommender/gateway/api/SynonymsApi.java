package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Limits;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.queries.SynonymStore;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Words that mean the same in a search. */
@Internal
public final class SynonymsApi implements Api {
    /** @param name is taken so that an answer can be sent back as it came */
    private record Body(@Nullable String name, List<String> words) {}

    private record Position(String name) {}

    private final SynonymStore synonyms;

    public SynonymsApi(SynonymStore synonyms) {
        this.synonyms = synonyms;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get("/synonyms", Policy.STAFF, this::list).taking("limit", "cursor"),
                Route.get("/synonyms/{name}", Policy.STAFF, this::get),
                Route.put("/synonyms/{name}", Policy.EDITOR, this::put),
                Route.delete("/synonyms/{name}", Policy.EDITOR, this::delete));
    }

    @Override
    public String description() {
        return "synonyms";
    }

    private Future<Reply> list(Request request) {
        int limit = request.query().limit(Limits.PAGE_ENTRIES);
        String after =
                Listing.position(request, Position.class).map(Position::name).orElse("");
        return synonyms.list(after, limit + 1)
                .map(found -> Reply.json(Listing.of(found, limit, last -> new Position(last.name()))));
    }

    private Future<Reply> get(Request request) {
        return synonyms.named(request.path("name")).map(Reply::json);
    }

    private Future<Reply> put(Request request) {
        String name = request.path("name");
        return request.json(Body.class)
                .compose(body -> {
                    if (body.name() != null && !body.name().equals(name)) {
                        throw Problem.invalid("name", "names another set than the path does");
                    }
                    return synonyms.put(name, body.words());
                })
                .map(Reply::json);
    }

    private Future<Reply> delete(Request request) {
        return synonyms.delete(request.path("name")).map(Reply.NO_CONTENT);
    }
}
