package dev.kindred.recommender.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.recommend.Recommendations;
import dev.kindred.recommender.recommend.query.Outcome;
import dev.kindred.recommender.recommend.query.PageQuery;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.write.WrittenList;
import dev.kindred.recommender.report.ListCounts;
import dev.kindred.recommender.report.RecommendationIds;
import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.time.Clock;
import java.util.List;

/** Serves scenarios: counts each answer, and gives it an id of its own although its list may be cached. */
@Internal
public final class ScenarioLists {

    public record Answer(Buffer json, boolean hit) {}

    private final Recommendations recommendations;
    private final RecommendationIds ids;
    private final ListCounts counts;
    private final Clock clock;

    public ScenarioLists(Recommendations recommendations, RecommendationIds ids, ListCounts counts, Clock clock) {
        this.recommendations = recommendations;
        this.ids = ids;
        this.counts = counts;
        this.clock = clock;
    }

    /** A preview is not counted, and has no id. */
    public Future<Answer> list(Query query) {
        return recommendations
                .resolved(query)
                .compose(own ->
                        recommendations.list(own).map(found -> new Answer(signed(own, found.list()), found.hit())));
    }

    /** Each row is counted and signed as a list of its own scenario. */
    public Future<List<Outcome<Buffer>>> rows(PageQuery page) {
        return recommendations.rows(page).map(rows -> Outcome.map(rows, row -> signed(row.query(), row.list())));
    }

    /** Counts a list that is exported for a mail, and gives its id. */
    public String mailed(int scenarioId, String userId, long[] idHashes) {
        long now = clock.millis();
        counts.add(scenarioId, now);
        return ids.issueMailed(RecommendationIds.contents(scenarioId, 0, idHashes), userId, now);
    }

    /** @param query with its user's own id: an id is good only for the user under whom the events are stored */
    private Buffer signed(Query query, WrittenList list) {
        String id = query.scenario().isStored() ? '"' + issue(query, list) + '"' : "null";
        Buffer page = list.json();
        byte[] start = ("{\"recommendation_id\":" + id + ',').getBytes(UTF_8);
        Buffer json = Buffer.buffer(start.length + page.length() - 1).appendBytes(start);
        return json.appendBuffer(page, 1, page.length() - 1);
    }

    private String issue(Query query, WrittenList list) {
        long now = clock.millis();
        counts.add(query.scenario().id(), now);
        byte[] contents =
                RecommendationIds.contents(query.scenario().id(), query.cursor().offset(), list.idHashes());
        return ids.issue(contents, requireNonNullElse(query.userId(), ""), now);
    }
}
