package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.bus.Peer;
import dev.kindred.shared.startup.Health;
import dev.kindred.shared.startup.Node;
import io.vertx.core.Future;
import java.util.List;

/** Health, metrics and the cluster's members. */
public final class OperationsApi implements Api {
    private record Members(String self, List<Peer> members) {}

    private final Node node;

    public OperationsApi(Node node) {
        this.node = node;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get(
                        "/health/live",
                        Policy.OPEN,
                        request -> report(node.health().liveness())),
                Route.get(
                        "/health/ready",
                        Policy.OPEN,
                        request -> report(node.health().readiness())),
                Route.get("/metrics", Policy.PRIVILEGED, request -> metrics()),
                Route.get("/cluster", Policy.PRIVILEGED, request -> members()));
    }

    @Override
    public String description() {
        return "operations";
    }

    private static Future<Reply> report(Health.Report report) {
        return Future.succeededFuture(Reply.json(report.httpStatus(), report));
    }

    private Future<Reply> metrics() {
        return node.scrape().map(text -> Reply.of(Node.METRICS_TYPE, text));
    }

    private Future<Reply> members() {
        return Future.succeededFuture(Reply.json(
                new Members(node.cluster().self().id(), node.cluster().peers())));
    }
}
