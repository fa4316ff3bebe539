package dev.kindred.recommender.recommend;

import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.feedback.FeedbackType;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.load.StoredUser;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.retrieve.FilterCache;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists for a caller that goes through the stored events itself. They pass the per-user cache by. */
public final class BatchLists {

    private final Models models;
    private final RatingScale scale;
    private final FilterCache filters = new FilterCache();

    public BatchLists(Models models, RatingScale scale) {
        this.models = models;
        this.scale = scale;
    }

    /** From the model that is serving now, so that a long batch follows swaps and edits as requests do. */
    @Internal
    public ExplainedPage list(Query query, StoredUser user) {
        Inputs inputs = Inputs.given(query, user, models, scale);
        LiveCatalog catalog = models.current();
        filters.prepare(inputs, catalog);
        return ListPipeline.page(inputs, new CatalogView(catalog, filters));
    }

    /** @deprecated an export passes each user's events to {@link #list} */
    @Deprecated
    public User user(String userId) {
        return new User(userId);
    }

    /**
     * Collects one user's feedback.
     *
     * @deprecated see {@link #user}
     */
    @Deprecated
    public final class User {
        private final String id;
        private final List<EventReader.Stored> events = new ArrayList<>();

        private User(String id) {
            this.id = id;
        }

        public String id() {
            return id;
        }

        public void add(String itemId, FeedbackType type, @Nullable Double rating, @Nullable Instant time) {
            events.add(new EventReader.Stored(
                    itemId, type.label(), rating, time == null ? null : time.toEpochMilli(), 1, null));
        }

        public Page recommend(ListQuery query) {
            ExplainedPage page =
                    list(query.of(Source.FOR_YOU, id, List.of()), new StoredUser(events, UserAttributes.NONE));
            List<Result> results = page.entries().stream()
                    .map(entry -> new Result(entry.card(), entry.idHash(), entry.scored(), entry.because()))
                    .toList();
            return new Page(
                    id, page.strategy(), page.footprint().modelVersion(), false, false, results, page.nextCursor());
        }
    }
}
