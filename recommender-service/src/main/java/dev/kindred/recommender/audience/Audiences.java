package dev.kindred.recommender.audience;

import dev.kindred.recommender.alias.Aliases;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Models;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.Workers;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.util.List;

/** Serves audiences, on threads of their own: each reads every user, and must not hold up a page's lists. */
@Internal
public final class Audiences implements AutoCloseable {
    private static final int THREADS = 2;
    private static final int WAITING = 16;

    private record Answer(String itemId, String modelVersion, List<AudienceSearch.Member> users) {}

    private final Models models;
    private final RatingScale scale;
    private final Aliases aliases;
    private final ItemGuard items;
    private final Sql sql;
    private final Workers workers = new Workers("audience", THREADS, WAITING);

    public Audiences(Database database, Models models, RatingScale scale, Aliases aliases, ItemGuard items) {
        this.models = models;
        this.scale = scale;
        this.aliases = aliases;
        this.items = items;
        this.sql = database.pool(THREADS);
    }

    /** As JSON. The item need not be on offer, so a launch can be prepared. */
    public Future<Buffer> of(AudienceQuery asked, Share share) {
        return aliases.items(List.of(asked.itemId()), models.current()::isOnOffer, share)
                .compose(own -> items.requirePresent(own).map(own.get(0)))
                .map(itemId -> new AudienceQuery(itemId, asked.limit(), asked.includeSeen()))
                .compose(query -> workers.run(() -> Buffer.buffer(Json.write(find(query)))));
    }

    private Answer find(AudienceQuery query) {
        LiveCatalog catalog = models.current();
        Recommender engine = catalog.recommender();
        int item = catalog.indexBelow(engine.itemCount(), query.itemId());
        AudienceSearch.Ranking ranking = new AudienceSearch.Ranking(
                catalog.model().users(), engine.audienceOf(item), user -> engine.opinionOf(user, item));
        return new Answer(
                query.itemId(),
                Long.toString(catalog.model().origin().version()),
                new AudienceSearch(query, ranking, models.eventReader(scale), sql).find());
    }

    @Override
    public void close() {
        workers.close();
    }
}
