package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.transfer.ImportReport;
import dev.kindred.recommender.transfer.Importer;
import dev.kindred.recommender.transfer.rows.FeedbackSchema;
import dev.kindred.recommender.transfer.rows.ItemSchema;
import io.vertx.core.Future;
import java.util.List;

/** Files of items and of feedback. */
public final class ImportApi implements Api {
    private final Uploads uploads;
    private final Importer importer;
    private final RatingRange ratings;
    private final Changes changes;

    public ImportApi(Uploads uploads, Importer importer, RatingRange ratings, Changes changes) {
        this.uploads = uploads;
        this.importer = importer;
        this.ratings = ratings;
        this.changes = changes;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Uploads.route("/import/items", Policy.PRIVILEGED, this::items),
                Uploads.route("/import/feedback", Policy.PRIVILEGED, this::feedback));
    }

    @Override
    public String description() {
        return "import";
    }

    private Future<Reply> items(Request request) {
        return uploads.read(request, new ItemSchema(), importer::items).compose(this::announce);
    }

    private Future<Reply> feedback(Request request) {
        return uploads.read(request, new FeedbackSchema(ratings), importer::feedback)
                .compose(this::announce);
    }

    /** Also after an import that changed nothing: it may be the retry of one that an instance missed. */
    private Future<Reply> announce(ImportReport report) {
        Future<Void> told = report.dryRun() ? Future.succeededFuture() : changes.imported();
        return told.map(done -> Reply.json(report));
    }
}
