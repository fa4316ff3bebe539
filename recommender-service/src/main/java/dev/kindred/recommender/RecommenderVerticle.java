package dev.kindred.recommender;

import dev.kindred.recommender.gateway.http.Gateway;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;

/** Serves the API on one event loop. There is one on every core, and they share the caches and the model. */
final class RecommenderVerticle extends VerticleBase {
    private final Gateway gateway;

    RecommenderVerticle(Gateway gateway) {
        this.gateway = gateway;
    }

    @Override
    public Future<?> start() {
        return gateway.listen(vertx);
    }
}
