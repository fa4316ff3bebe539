package dev.kindred.recommender;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.checkup.Checkup;
import dev.kindred.recommender.connection.Connections;
import dev.kindred.recommender.connection.Runs;
import dev.kindred.recommender.event.ListCredits;
import dev.kindred.recommender.event.Retention;
import dev.kindred.recommender.experiment.Experiments;
import dev.kindred.recommender.gateway.api.CheckupApi;
import dev.kindred.recommender.gateway.api.ExperimentsApi;
import dev.kindred.recommender.gateway.api.ReportsApi;
import dev.kindred.recommender.gateway.api.RowsApi;
import dev.kindred.recommender.gateway.api.ScenariosApi;
import dev.kindred.recommender.gateway.api.SearchApi;
import dev.kindred.recommender.gateway.auth.Authenticator;
import dev.kindred.recommender.gateway.auth.NewVisitors;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.Mailing;
import dev.kindred.recommender.recommend.Recommendations;
import dev.kindred.recommender.recommend.load.Loader;
import dev.kindred.recommender.report.CreditKeeper;
import dev.kindred.recommender.report.CreditWindows;
import dev.kindred.recommender.report.ImpressionCredits;
import dev.kindred.recommender.report.ListCounts;
import dev.kindred.recommender.report.RecommendationIds;
import dev.kindred.recommender.report.Reports;
import dev.kindred.recommender.scenario.Mailings;
import dev.kindred.recommender.scenario.ScenarioLists;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Wires scenarios, their reports, their experiments and the checkup together. */
final class ScenarioComponents implements AutoCloseable {

    private static final Duration TICK = Duration.ofSeconds(1);
    private static final int REPORT_CONNECTIONS = 2;

    private final CreditWindows windows;
    private final Deque<Runnable> stops = new ArrayDeque<>();

    /** Reads the settings; starts nothing. */
    ScenarioComponents(Settings settings, Retention retention) {
        windows = CreditWindows.read(settings, retention);
    }

    record Started(List<Api> apis, Mailings mailings) {}

    /** Blocks. */
    ListCredits credits(Sql sql) {
        return new ImpressionCredits(RecommendationIds.load(sql), windows);
    }

    /** Blocks. */
    Started start(
            Node node,
            Sql sql,
            Changes changes,
            Models models,
            Recommendations recommendations,
            Loader loader,
            Authenticator authenticator,
            NewVisitors visitors) {
        Database database = node.database(Role.RECOMMENDER);
        Sql scans = database.pool(REPORT_CONNECTIONS);
        ScenarioStore scenarios = new ScenarioStore(node, sql, models);
        RecommendationIds ids = RecommendationIds.load(sql);
        ListCounts counts = new ListCounts(sql);
        CreditKeeper credits = new CreditKeeper(node, sql, models, ids, windows);

        Supplier<Future<?>> flush = () -> Future.join(
                        counts.flush(node.clock().instant()),
                        loader.assignments().flush())
                .otherwiseEmpty();
        node.broadcast().listen(Changes.FLUSH, done -> flush.get());
        stops.push(
                () -> flush.get().timeout(2, TimeUnit.SECONDS).otherwiseEmpty().await());
        stops.push(credits::close);
        stops.push(Recurring.every(node.vertx(), TICK, flush)::close);
        stops.push(Recurring.every(node.vertx(), TICK, credits::catchUp)::close);
        stops.push(Recurring.every(node.vertx(), TICK, () -> loader.newItems().refresh(scenarios.all()))::close);

        Connections connections =
                new Connections(sql, node.vault(), node.settings().address());
        Checkup checkup = new Checkup(
                node.vertx(),
                new Checkup.Parts(
                        scans, models, recommendations, scenarios, connections, new Runs(sql, node.metrics())));
        stops.push(checkup::close);
        ScenarioLists lists = new ScenarioLists(recommendations, ids, counts, node.clock());
        List<Api> apis = List.of(
                new CheckupApi(checkup),
                new ScenariosApi(scenarios, lists, authenticator::emailOf),
                new SearchApi(recommendations, scenarios),
                new RowsApi(scenarios, lists, visitors::make),
                new ReportsApi(scenarios, new Reports(scans), changes, node.clock()),
                new ExperimentsApi(
                        new Experiments(node.vertx(), scans, scenarios, models::attributes, changes, node.clock())));
        Mailing.Parts mailing = new Mailing.Parts(models, recommendations, loader.assignments(), lists::mailed);
        return new Started(apis, new Mailings(scenarios, mailing));
    }

    @Override
    public void close() {
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }
}
