package dev.kindred.recommender.recommend;

import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.load.Assignments;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.recommend.write.ShownAttributes;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One scenario's lists for many users. Each takes the path of a list that is served, and counts as one. */
@Internal
public final class Mailing {
    private static final int ATTEMPTS = 3;

    /** @param recommendationId null in a dry run */
    public record Letter(
            String userId, ExplainedPage page, @Nullable String recommendationId) {}

    /** Counts a list as served, and gives its id. */
    public interface Signer {
        String sign(int scenarioId, String userId, long[] idHashes);
    }

    /** What all mailings share. */
    public record Parts(Models models, Recommendations recommendations, Assignments assignments, Signer signer) {}

    private final Parts parts;
    private final Query forEach;
    private final boolean dryRun;
    private final Context eventLoop;

    private Mailing(Parts parts, Query forEach, boolean dryRun, Context eventLoop) {
        this.parts = parts;
        this.forEach = forEach;
        this.dryRun = dryRun;
        this.eventLoop = eventLoop;
    }

    /**
     * Call it on an event loop. It makes a list for nobody first, so that a missing item or parameter is refused before any of
     * the file is sent.
     *
     * @param dryRun whether to leave out the ids, and count and enrol nobody
     */
    public static Future<Mailing> prepare(Parts parts, Query query, boolean dryRun) {
        Context eventLoop = Vertx.currentContext();
        return parts.recommendations
                .resolved(query)
                .compose(own ->
                        parts.recommendations.pages(List.of(own)).map(new Mailing(parts, own, dryRun, eventLoop)));
    }

    /** The longest that any variant's list can be. */
    public int limit() {
        return forEach.limit()
                .orElseGet(() -> forEach.scenario()
                        .allRules()
                        .mapToInt(Rules::limit)
                        .max()
                        .orElseThrow());
    }

    /** Those that an entry of any variant may have. */
    public List<String> attributes() {
        return forEach.scenario()
                .allRules()
                .flatMap(rules -> ShownAttributes.of(
                        rules.attributes(), forEach.attributes(), parts.models.attributes(), forEach.clearance())
                        .names()
                        .stream())
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** Blocks. Users whose list is empty get no letter, but take part in an experiment, which would be biased without them. */
    public List<Letter> lettersFor(List<String> userIds) {
        Promise<List<ExplainedPage>> made = Promise.promise();
        eventLoop.runOnContext(turn -> Future.succeededFuture()
                .compose(begun -> pages(userIds, ATTEMPTS))
                .compose(this::enrolled)
                .onComplete(made));
        return made.future().await().stream()
                .filter(page -> !page.entries().isEmpty())
                .map(this::letter)
                .toList();
    }

    /** A page may show a list without the user's latest events, but a mail cannot be taken back. */
    private Future<List<ExplainedPage>> pages(List<String> userIds, int attempts) {
        return parts.recommendations
                .pages(userIds.stream().map(forEach::trustedFor).toList())
                .compose(pages -> {
                    if (pages.stream().noneMatch(page -> page.inputs().degraded())) {
                        return Future.succeededFuture(
                                pages.stream().filter(Mailing::isOfAStoredUser).toList());
                    }
                    if (attempts == 1) {
                        throw Problem.unavailable(
                                "database_unavailable", "the users' events could not be read; try again shortly");
                    }
                    return pages(userIds, attempts - 1);
                });
    }

    /** A user may be erased while the file is written. */
    private static boolean isOfAStoredUser(ExplainedPage page) {
        return !page.inputs().events().orElseThrow().isEmpty()
                || !page.inputs().user().orElseThrow().equals(UserAttributes.NONE);
    }

    private Future<List<ExplainedPage>> enrolled(List<ExplainedPage> pages) {
        return dryRun
                ? Future.succeededFuture(pages)
                : parts.assignments
                        .enrol(pages.stream().map(ExplainedPage::inputs).toList())
                        .map(pages);
    }

    private Letter letter(ExplainedPage page) {
        String userId = Objects.requireNonNull(page.inputs().query().userId());
        if (dryRun) {
            return new Letter(userId, page, null);
        }
        long[] items =
                page.entries().stream().mapToLong(ExplainedPage.Entry::idHash).toArray();
        return new Letter(userId, page, parts.signer.sign(forEach.scenario().id(), userId, items));
    }
}
