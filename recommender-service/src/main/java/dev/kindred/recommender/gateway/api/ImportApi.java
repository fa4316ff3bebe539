package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.transfer.Importer;
import dev.kindred.recommender.transfer.Imports;
import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import java.time.Clock;
import java.util.List;

/** Files of items, of feedback and of users. */
public final class ImportApi implements Api {
    private final Imports imports;

    /** @deprecated Knows only the default event types and attribute settings. */
    @Deprecated
    public ImportApi(Uploads uploads, Importer importer, RatingRange ratings, Changes changes) {
        this(new Imports(
                uploads.workers(),
                importer,
                ratings,
                changes,
                () -> EventTypes.BUILT_IN,
                () -> AttributeSettings.DEFAULTS,
                List::of,
                Clock.systemUTC()));
    }

    @Internal
    public ImportApi(Imports imports) {
        this.imports = imports;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                route("/import/items", Imports.Into.ITEMS),
                route("/import/feedback", Imports.Into.FEEDBACK),
                Route.post("/import/users", Policy.PRIVILEGED, this::readUsers)
                        .taking(Imports.USER_OPTIONS.toArray(String[]::new)));
    }

    @Override
    public String description() {
        return "import";
    }

    private Route route(String path, Imports.Into into) {
        return Route.post(path, Policy.PRIVILEGED, request -> read(request, into))
                .taking(into.options().toArray(String[]::new));
    }

    private Future<Reply> readUsers(Request request) {
        return imports.users(request.query(), Uploads.checkHeaders(request), () -> Uploads.body(request))
                .map(Reply::json);
    }

    private Future<Reply> read(Request request, Imports.Into into) {
        KeyFilter.refuse(request.verdict(), "since a file may change any item; use POST /items or POST /feedback");
        return imports.prepare(into, request.query(), Uploads.checkHeaders(request))
                .run(Uploads.body(request))
                .map(Reply::json);
    }
}
