package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.report.Report;
import dev.kindred.recommender.report.Reports;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.util.List;

/** What scenarios have earned. */
@Internal
public final class ReportsApi implements Api {

    private static final int DEFAULT_ITEMS = 100;
    private static final int MAX_ITEMS = 100_000;

    private final ScenarioStore scenarios;
    private final Reports reports;
    private final Changes changes;
    private final Clock clock;

    public ReportsApi(ScenarioStore scenarios, Reports reports, Changes changes, Clock clock) {
        this.scenarios = scenarios;
        this.reports = reports;
        this.changes = changes;
        this.clock = clock;
    }

    @Override
    public List<Route> routes() {
        return List.of(Route.get("/scenarios/{name}/report", Policy.STAFF, this::report)
                .taking("from", "to", "limit", "format", "by"));
    }

    @Override
    public String description() {
        return "reports";
    }

    private Future<Reply> report(Request request) {
        String name = request.path("name");
        Parameters query = request.query();
        ReportOptions options = ReportOptions.read(query, clock);
        boolean csv = options.csv();
        Report.Table table = query.choice("by", Report.Table.class).orElse(Report.Table.DAY);
        int items = query.parsed("limit", value -> Values.integer(value, 1, MAX_ITEMS))
                .orElse(!csv ? DEFAULT_ITEMS : table == Report.Table.ITEM ? MAX_ITEMS : 1);
        return changes.flush()
                .compose(flushed -> scenarios.idOf(name))
                .compose(id -> reports.of(id, options.from(), options.to(), items))
                .compose(report -> Vertx.currentContext()
                        .executeBlocking(
                                () -> csv ? options.file(name + "-by-", table, report.csv(table)) : Reply.json(report),
                                false));
    }
}
