package dev.kindred.recommender;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.gateway.api.QueriesApi;
import dev.kindred.recommender.gateway.api.SynonymsApi;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.QueuedApi;
import dev.kindred.recommender.job.Jobs;
import dev.kindred.recommender.load.FairQueue;
import dev.kindred.recommender.queries.LessonStore;
import dev.kindred.recommender.queries.Lessons;
import dev.kindred.recommender.queries.SearchCredits;
import dev.kindred.recommender.queries.SearchLog;
import dev.kindred.recommender.queries.SearchReports;
import dev.kindred.recommender.queries.SynonymStore;
import dev.kindred.recommender.queries.Synonyms;
import dev.kindred.recommender.queries.UserSearches;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

/** Wires together what search stores and learns. */
final class QueryComponents implements AutoCloseable {
    private final Clock clock;
    private final SynonymStore synonyms;
    private final SearchLog log;
    private final SearchCredits credits;
    private final LessonStore lessons;
    private final UserSearches histories;

    /** Blocks. */
    QueryComponents(Node node, Sql sql, Changes changes, Jobs jobs) {
        this.clock = node.clock();
        this.synonyms = new SynonymStore(node, sql);
        this.log = new SearchLog(node, sql);
        this.credits = new SearchCredits(sql, changes);
        this.lessons = new LessonStore(node, sql, credits);
        lessons.start(jobs);
        this.histories = new UserSearches(sql, changes);
    }

    Supplier<Synonyms> synonyms() {
        return synonyms;
    }

    Supplier<Lessons> lessons() {
        return lessons;
    }

    SearchLog log() {
        return log;
    }

    List<Api> apis(Sql scans, UserFeedback users, FairQueue queue) {
        return List.of(
                new SynonymsApi(synonyms),
                new QueuedApi(new QueriesApi(new SearchReports(scans, credits), histories, users, clock), queue));
    }

    @Override
    public void close() {
        log.close();
    }
}
