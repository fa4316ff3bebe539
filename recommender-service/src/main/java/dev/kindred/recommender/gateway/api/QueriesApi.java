package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.queries.SearchReport.Table;
import dev.kindred.recommender.queries.SearchReports;
import dev.kindred.recommender.queries.UserSearches;
import dev.kindred.recommender.transfer.table.FormulaGuard;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** What was searched for: by everyone, and by one user. */
@Internal
public final class QueriesApi implements Api {
    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_QUERIES = 10_000;

    private final SearchReports reports;
    private final UserSearches searches;
    private final UserFeedback users;
    private final Clock clock;

    public QueriesApi(SearchReports reports, UserSearches searches, UserFeedback users, Clock clock) {
        this.reports = reports;
        this.searches = searches;
        this.users = users;
        this.clock = clock;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get("/search/report", Policy.STAFF, this::report).taking("from", "to", "limit", "format", "by"),
                Route.get("/users/{user_id}/searches", Policy.SELF, this::list).taking("limit", "cursor"));
    }

    @Override
    public String description() {
        return "queries";
    }

    private Future<Reply> report(Request request) {
        Parameters query = request.query();
        ReportOptions options = ReportOptions.read(query, clock);
        Table table = query.choice("by", Table.class).orElse(Table.FREQUENT);
        int limit = query.parsed("limit", value -> Values.integer(value, 1, MAX_QUERIES))
                .orElse(options.csv() ? MAX_QUERIES : DEFAULT_LIMIT);
        return reports.of(options.from(), options.to(), limit)
                .compose(report -> Vertx.currentContext()
                        .executeBlocking(
                                () -> options.csv()
                                        ? options.file("queries-", table, report.csv(table, FormulaGuard::add))
                                        : Reply.json(report),
                                false));
    }

    private Future<Reply> list(Request request) {
        int limit = request.query().limit(DEFAULT_LIMIT);
        Optional<UserSearches.Position> after = Listing.position(request, UserSearches.Position.class);
        return users.named(request.path("user_id"), request.identity())
                .compose(userId -> searches.list(userId, after, limit + 1))
                .map(found -> Reply.json(Listing.of(found, limit, UserSearches.Position::of)));
    }
}
