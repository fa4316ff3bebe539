package dev.kindred.recommender.recommend;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.feedback.FeedbackType;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Models;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lists for a caller that goes through the stored feedback itself. They pass the per-user cache by. */
public final class BatchLists {
    private final Models models;
    private final RatingScale scale;
    private final FilterVerdicts verdicts = new FilterVerdicts();

    public BatchLists(Models models, RatingScale scale) {
        this.models = models;
        this.scale = scale;
    }

    /** Takes the model that is serving now, so that a long batch follows swaps and edits as requests do. */
    public User user(String userId) {
        return new User(userId, models.current());
    }

    /** Collects one user's feedback. */
    public final class User {
        private final String id;
        private final LiveCatalog catalog;
        private final History.Builder history = History.builder(scale);
        private final Set<String> newerThanModel = new HashSet<>();

        private User(String id, LiveCatalog catalog) {
            this.id = id;
            this.catalog = catalog;
        }

        public String id() {
            return id;
        }

        public void add(String itemId, FeedbackType type, @Nullable Double rating, @Nullable Instant time) {
            int item = catalog.indexOf(itemId);
            if (item == IdTable.ABSENT) {
                newerThanModel.add(itemId);
            }
            history.add(
                    item,
                    type.kind(),
                    rating == null ? 0 : rating,
                    time == null ? History.UNDATED : time.toEpochMilli());
        }

        public Page recommend(ListQuery query) {
            History built = history.build(catalog.model().users().indexOf(id));
            return new Lists(catalog, verdicts)
                    .recommend(new Lists.Reader(id, built, () -> newerThanModel, false), query);
        }
    }
}
