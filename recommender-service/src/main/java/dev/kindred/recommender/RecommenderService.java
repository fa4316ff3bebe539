package dev.kindred.recommender;

import dev.kindred.recommender.audience.Audiences;
import dev.kindred.recommender.catalog.attribute.AttributeStore;
import dev.kindred.recommender.catalog.listing.Listings;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.change.RollCall;
import dev.kindred.recommender.connection.webhook.WebhookApplier.Writers;
import dev.kindred.recommender.event.Backfill;
import dev.kindred.recommender.event.EventTypeStore;
import dev.kindred.recommender.event.Retention;
import dev.kindred.recommender.event.Sweeper;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.gateway.api.AudienceApi;
import dev.kindred.recommender.gateway.api.ExportApi;
import dev.kindred.recommender.gateway.api.ImportApi;
import dev.kindred.recommender.gateway.api.ModelApi;
import dev.kindred.recommender.gateway.api.OperationsApi;
import dev.kindred.recommender.gateway.api.RecommendApi;
import dev.kindred.recommender.gateway.api.Uploads;
import dev.kindred.recommender.gateway.auth.AuthApis;
import dev.kindred.recommender.gateway.auth.Authenticator;
import dev.kindred.recommender.gateway.auth.ClientAddresses;
import dev.kindred.recommender.gateway.auth.NewVisitors;
import dev.kindred.recommender.gateway.auth.VisitorLimits;
import dev.kindred.recommender.gateway.console.ConsoleApi;
import dev.kindred.recommender.gateway.docs.DocsApi;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Callers;
import dev.kindred.recommender.gateway.http.Gateway;
import dev.kindred.recommender.gateway.http.GatewaySettings;
import dev.kindred.recommender.gateway.http.KeyOrigins;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.gateway.page.PageApi;
import dev.kindred.recommender.gateway.stream.StreamApi;
import dev.kindred.recommender.job.Jobs;
import dev.kindred.recommender.load.FairQueue;
import dev.kindred.recommender.load.RateLimit;
import dev.kindred.recommender.model.ModelDelay;
import dev.kindred.recommender.model.ModelKeeper;
import dev.kindred.recommender.model.ModelSettings;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.model.build.Builders;
import dev.kindred.recommender.model.store.BuildWatch;
import dev.kindred.recommender.recommend.BatchLists;
import dev.kindred.recommender.recommend.RecommendSettings;
import dev.kindred.recommender.recommend.Recommendations;
import dev.kindred.recommender.recommend.UserCache;
import dev.kindred.recommender.recommend.load.Loader;
import dev.kindred.recommender.scenario.Mailings;
import dev.kindred.recommender.search.Searches;
import dev.kindred.recommender.search.text.Language;
import dev.kindred.recommender.transfer.Exporter;
import dev.kindred.recommender.transfer.ImportWorkers;
import dev.kindred.recommender.transfer.Importer;
import dev.kindred.recommender.transfer.Imports;
import dev.kindred.recommender.transfer.PopularItems;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.VisitorLifetime;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Advertiser;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.HttpService;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.DeploymentOptions;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Wires the recommender together. */
public final class RecommenderService implements HttpService, Advertiser {
    private static final int POOL_SIZE = 6;
    private static final int FEEDBACK_POOL_SIZE = 6;
    private static final int MAX_WAITING_QUERIES = 4_096;

    /** Users leave half of the general pool to services and to Kindred's own work. */
    private static final FairQueue.Slots QUERIES = new FairQueue.Slots(MAX_WAITING_QUERIES, POOL_SIZE / 2, 1);

    private static final FairQueue.Slots LISTINGS = new FairQueue.Slots(Listings.CONNECTIONS, 2, 1);

    private final GatewaySettings gatewaySettings;
    private final RatingRange ratings;
    private final ClientAddresses clientAddresses;
    private final int userRate;
    private final VisitorLimits visitorLimits;
    private final Duration visitorLifetime;
    private final Retention retention;
    private final ModelSettings modelSettings;
    private final Builders.Need builders;
    private final RecommendSettings recommendSettings;
    private final Language searchLanguage;
    private final ScenarioComponents scenarios;
    private final ConnectionComponents connections;
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private @Nullable Gateway gateway;
    private Runnable whenListening = () -> {};

    public RecommenderService(Settings settings, NodeSettings node) {
        gatewaySettings = GatewaySettings.read(settings, node);
        userRate = Callers.readUserRate(settings);
        visitorLimits = VisitorLimits.read(settings);
        visitorLifetime = VisitorLifetime.read(settings);
        ratings = RatingRange.read(settings);
        retention = Retention.read(settings);
        clientAddresses = ClientAddresses.read(settings);
        modelSettings = ModelSettings.read(settings, ratings);
        builders = Builders.Need.read(settings);
        recommendSettings = RecommendSettings.read(settings);
        searchLanguage = Language.read(settings);
        scenarios = new ScenarioComponents(settings, retention);
        connections = new ConnectionComponents(settings);
    }

    @Override
    public Role role() {
        return Role.RECOMMENDER;
    }

    @Internal
    @Override
    public Map<String, String> memberAttributes() {
        return Builders.memberAttributes();
    }

    /** All that must be done to the schema before this release serves from it. Blocks. */
    @Internal
    public static void migrate(Database database) {
        database.migrate();
        Backfill.complete(database);
    }

    @Internal
    @Override
    public void whenListening(Runnable step) {
        whenListening = step;
    }

    @Override
    public void start(Node node) {
        Database database = node.database(role());
        migrate(database);
        Sql sql = database.pool(POOL_SIZE);
        Changes changes = new Changes(node.broadcast(), sql);
        Jobs jobs = new Jobs(node.vertx(), database.impatientPool(Jobs.CONNECTIONS), node.clock(), node.metrics());
        Authenticator authenticator = new Authenticator(node, clientAddresses);

        Sql scans = database.pool(LISTINGS.trusted() + LISTINGS.untrusted());
        EventTypeStore eventTypes = new EventTypeStore(node, sql, changes);
        AttributeStore attributes = new AttributeStore(node, sql, scans, changes);
        stops.push(new Sweeper(node, retention, visitorLifetime)::close);
        stops.push(new RollCall(node, sql)::close);
        Models models = new Models(sql, eventTypes, attributes, ratings.scale(), node.clock());
        stops.push(models::close);
        ModelKeeper keeper = new ModelKeeper(node, modelSettings, models, sql, builders);
        stops.push(keeper::close);
        stops.push(new ModelDelay(node, modelSettings.ttl(), models::version, sql)::close);
        ItemGuard items = itemGuard(database, models);
        FairQueue queries = new FairQueue("database", QUERIES, MAX_WAITING_QUERIES);
        EventComponents events = new EventComponents(node, sql, changes, queries);
        stops.push(events::close);
        QueryComponents learned = new QueryComponents(node, sql, changes, jobs);
        stops.push(learned::close);
        Searches search = searches(models, learned);
        Loader loader = new Loader(
                database, sql, models, ratings.scale(), items, events.attributes()::hasAny, search, node.metrics());
        Recommendations recommendations = recommendations(node, models, loader, events);

        StreamApi streams = new StreamApi(recommendations, authenticator, recommendSettings, node.metrics());
        NewVisitors visitors = new NewVisitors(node, authenticator, visitorLimits);
        List<Api> apis = new ArrayList<>(List.of(new RecommendApi(recommendations, items)));
        stops.push(scenarios::close);
        ScenarioComponents.Started stored =
                scenarios.start(node, sql, changes, models, recommendations, loader, authenticator, visitors);
        apis.addAll(stored.apis());
        apis.add(audienceApi(database, models, events, items));
        apis.addAll(events.apis(items, eventTypes, scenarios.credits(sql), ratings, authenticator));
        apis.addAll(learned.apis(scans, events.users(), queries));
        apis.add(streams);
        apis.add(new ModelApi(models, keeper, new BuildWatch(sql)));
        CatalogComponents catalog = new CatalogComponents(node, sql, changes, attributes);
        apis.addAll(catalog.apis(scans, queries, new FairQueue("listing", LISTINGS, MAX_WAITING_QUERIES)));
        ImportWorkers importWorkers = new ImportWorkers();
        Imports imports = imports(node, importWorkers, models, changes);
        apis.addAll(fileApis(database, imports, models, stored.mailings()));
        Writers writers = new Writers(catalog.store(), attributes, events.shopOrders());
        stops.push(connections::close);
        apis.addAll(connections.start(node, sql, jobs, imports, writers));
        apis.addAll(AuthApis.all(node, authenticator, new Uploads(importWorkers), visitors));
        addPages(node, apis);

        catalog.start(jobs);
        serve(node, new Gateway(gatewaySettings, apis, callers(node, authenticator), node.freshness(), node.metrics()));
        stops.push(() -> streams.stop().await());
        startBackgroundWork(keeper, jobs);
    }

    private Searches searches(Models models, QueryComponents learned) {
        Searches searches =
                new Searches(models, searchLanguage, learned.synonyms(), learned.lessons(), learned.log()::add);
        stops.push(searches::close);
        return searches;
    }

    private Recommendations recommendations(Node node, Models models, Loader loader, EventComponents events) {
        UserCache cache = new UserCache(
                recommendSettings.cacheTtl(), recommendSettings.cacheBytes(), node.clock(), node.metrics());
        Recommendations recommendations = new Recommendations(
                models, loader, cache, events.users(), Optional.of(events.aliases()), node.metrics());
        stops.push(recommendations::close);
        recommendations.follow(node);
        return recommendations;
    }

    private void startBackgroundWork(ModelKeeper keeper, Jobs jobs) {
        keeper.start();
        stops.push(jobs::close);
        jobs.start();
    }

    private static ItemGuard itemGuard(Database database, Models models) {
        return new ItemGuard(
                database.impatientPool(FEEDBACK_POOL_SIZE),
                id -> models.current().isStored(id),
                id -> models.current().isOnOffer(id));
    }

    /** The docs come last, as they describe all the others. */
    private void addPages(Node node, List<Api> apis) {
        apis.add(new OperationsApi(node));
        apis.add(new ConsoleApi(node.vertx(), gatewaySettings.address()));
        apis.add(new PageApi(node.vertx(), node.settings().demo()));
        apis.add(new DocsApi(node.vertx(), apis, gatewaySettings.address()));
    }

    private Callers callers(Node node, Authenticator authenticator) {
        return new Callers(
                authenticator::authenticate,
                authenticator::check,
                clientAddresses::networkOf,
                new RateLimit(userRate, node.clock()),
                visitorLimits.requestRate(node.clock()),
                KeyOrigins.follow(node));
    }

    private Imports imports(Node node, ImportWorkers workers, Models models, Changes changes) {
        stops.push(workers::close);
        Importer importer = new Importer(node.database(role()), node.metrics(), node.clock());
        return new Imports(
                workers,
                importer,
                ratings,
                changes,
                models::eventTypes,
                models::attributes,
                new PopularItems(models),
                node.clock());
    }

    private Api audienceApi(Database database, Models models, EventComponents events, ItemGuard items) {
        Audiences audiences = new Audiences(database, models, ratings.scale(), events.aliases(), items);
        stops.push(audiences::close);
        return new AudienceApi(audiences);
    }

    private List<Api> fileApis(Database database, Imports imports, Models models, Mailings mailings) {
        Exporter exporter = new Exporter(database);
        stops.push(exporter::close);
        return List.of(
                new ImportApi(imports),
                new ExportApi(exporter, new BatchLists(models, ratings.scale()), Optional.of(mailings)));
    }

    private void serve(Node node, Gateway started) {
        gateway = started;
        DeploymentOptions everyCore =
                new DeploymentOptions().setInstances(Runtime.getRuntime().availableProcessors());
        node.vertx()
                .deployVerticle(() -> new RecommenderVerticle(started), everyCore)
                .await();
        stops.push(() -> started.drain().await());
        whenListening.run();
        node.health().doing("loading or building the model");
    }

    /** The table of everything that is served. */
    public List<Route> routes() {
        return gateway == null ? List.of() : gateway.routes();
    }

    @Override
    public OptionalInt httpPort() {
        return gateway == null ? OptionalInt.empty() : gateway.port();
    }

    @Override
    public void stop() {
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }
}
