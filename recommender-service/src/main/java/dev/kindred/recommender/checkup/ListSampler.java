package dev.kindred.recommender.checkup;

import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.recommend.Recommendations;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Asks for lists as shoppers do, one at a time. Each is a preview, so it enrols nobody in an experiment, counts in no report,
 * and takes no room in the cache. Blocks.
 */
final class ListSampler {
    private static final int PLACES = 10;
    private static final int USERS = 30;
    private static final int PAGES = 10;
    private static final int ASKS_OF_SCENARIO = 5;
    private static final int MAX_SCENARIOS = 30;
    private static final int BAD_REQUEST = 400;
    private static final int NOT_FOUND = 404;

    private record Page(List<Entry> items) {}

    private record Entry(String itemId) {}

    private final Recommendations recommendations;
    private final Context context;
    private final Deadline deadline;
    private final List<SampledLists.Sample> samples = new ArrayList<>();

    ListSampler(Recommendations recommendations, Context context, Deadline deadline) {
        this.recommendations = recommendations;
        this.context = context;
        this.deadline = deadline;
    }

    /** The best sellers' pages are the most visited, so those are asked about. Ends early, with fewer lists, if time runs out. */
    SampledLists sample(List<String> userIds, List<ScenarioStore.InForce> scenarios) {
        List<String> pages = ask(Optional.empty(), plain(Source.POPULAR), null, List.of()).stream()
                .limit(PAGES)
                .toList();
        ask(Optional.empty(), plain(Source.TRENDING), null, List.of());
        ask(Optional.empty(), plain(Source.LATEST), null, List.of());
        for (ScenarioStore.InForce scenario :
                scenarios.stream().limit(MAX_SCENARIOS).toList()) {
            for (int i = 0; i < Math.min(ASKS_OF_SCENARIO, pages.size()); i++) {
                String userId = i > 0 && i <= userIds.size() ? userIds.get(i - 1) : null;
                List<String> page = scenario.rules().needsItem() ? List.of(pages.get(i)) : List.of();
                ask(Optional.of(scenario.stored().name()), scenario.rules(), userId, page);
            }
        }
        for (String userId : userIds.stream().limit(USERS).toList()) {
            ask(Optional.empty(), plain(Source.FOR_YOU), userId, List.of());
            // A shop whose customers buy things again shows them what they know.
            ask(
                    Optional.empty(),
                    Rules.top(PLACES, Profile.DEFAULT, Rules.Scope.ALL, Optional.empty()),
                    userId,
                    List.of());
        }
        for (String itemId : pages) {
            ask(Optional.empty(), plain(Source.SIMILAR), null, List.of(itemId));
            ask(Optional.empty(), plain(Source.TOGETHER), null, List.of(itemId));
        }
        return new SampledLists(List.copyOf(samples));
    }

    private static Rules plain(Source source) {
        Rules top = Rules.top(PLACES, Profile.DEFAULT, Rules.Scope.UNSEEN, Optional.empty());
        return new Rules(
                source, PLACES, top.profile(), top.attributes(), top.restrictions(), false, 0, top.placement());
    }

    /** A scenario that needs a parameter refuses, and is not sampled. */
    private List<String> ask(Optional<String> scenario, Rules rules, @Nullable String userId, List<String> itemIds) {
        if (!deadline.hasTime()) {
            return List.of();
        }
        Query query = new Query(
                Query.TRUSTED,
                Share.OWN,
                userId,
                itemIds,
                Map.of(),
                Scenario.preview(rules),
                Optional.of(Math.min(rules.limit(), 2 * PLACES)),
                Cursor.START,
                Optional.empty(),
                UserContext.NONE,
                Search.NONE);
        try {
            List<String> listed = Json.readOwn(list(query), Page.class).items().stream()
                    .map(Entry::itemId)
                    .toList();
            samples.add(new SampledLists.Sample(scenario, listed));
            return listed;
        } catch (Problem refusal) {
            if (refusal.status() != BAD_REQUEST && refusal.status() != NOT_FOUND) {
                throw refusal;
            }
            return List.of();
        }
    }

    /** On an event loop, where every request's list begins. */
    private byte[] list(Query query) {
        return Future.<Void>future(turn -> context.runOnContext(turn::complete))
                .compose(begun -> recommendations.list(query))
                .map(found -> found.list().json().getBytes())
                .await();
    }
}
