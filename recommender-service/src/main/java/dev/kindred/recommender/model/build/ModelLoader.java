package dev.kindred.recommender.model.build;

import dev.kindred.recommender.catalog.CatalogSize;
import dev.kindred.recommender.model.HeapTooSmall;
import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.ModelMetrics;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.model.share.SharedModels;
import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Database;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes models that another instance, or an earlier run, has built. Blocks. */
@Internal
public final class ModelLoader {
    private static final Logger LOG = LoggerFactory.getLogger(ModelLoader.class);

    private static final double MOST_FOR_MODELS = 0.9;
    private static final double ADVISED_FOR_MODELS = 0.75;

    private record Rejection(long version, boolean tooLarge, String why) {}

    private final Database database;
    private final SharedModels shared;
    private final Models models;
    private final ModelMetrics metrics;
    private volatile long servingBytes;
    private volatile Rejection rejection = new Rejection(0, false, "none is stored");

    public ModelLoader(Database database, SharedModels shared, Models models, ModelMetrics metrics) {
        this.database = database;
        this.shared = shared;
        this.models = models;
        this.metrics = metrics;
    }

    /** Follows the map's pointer. */
    public boolean adoptPublished() throws SQLException {
        return adopt(shared.version());
    }

    /** Whether this version or a later one is serving afterwards. */
    public boolean adopt(long version) throws SQLException {
        return models.version() >= version || (adoptLatest() && models.version() >= version);
    }

    /** Whether the stored model or a later one is serving afterwards. */
    synchronized boolean adoptLatest() throws SQLException {
        try (StoredModels stored = new StoredModels(database)) {
            Optional<StoredModels.Entry> latest = stored.latest();
            return latest.isPresent() && adopt(stored, latest.get());
        }
    }

    /** @throws HeapTooSmall if that is why the stored model does not serve */
    synchronized void requireLatest() throws SQLException, IOException {
        if (!adoptLatest()) {
            Rejection last = rejection;
            if (last.tooLarge()) {
                throw new HeapTooSmall(last.why());
            }
            throw new IOException("cannot load the builders' model: " + last.why());
        }
    }

    /** The last stored version that could not be loaded, or 0. */
    public long rejected() {
        return rejection.version() > models.version() ? rejection.version() : 0;
    }

    /** Why the last such version does not fit, if that was the reason. */
    public Optional<String> shortfall() {
        return Optional.of(rejection).filter(Rejection::tooLarge).map(Rejection::why);
    }

    /** The stored size of the serving model. */
    long servingBytes() {
        return servingBytes;
    }

    /** Serves a model that this instance has built and stored. */
    synchronized void serve(Model model, long storedBytes) {
        models.swap(model);
        if (models.version() == model.origin().version()) {
            servingBytes = storedBytes;
        }
    }

    synchronized boolean adopt(StoredModels stored, StoredModels.Entry entry) {
        long version = entry.version();
        if (models.version() >= version) {
            return true;
        }
        Optional<String> shortfall =
                shortfall(entry.bytes(), servingBytes, Runtime.getRuntime().maxMemory());
        if (shortfall.isPresent()) {
            return reject(new Rejection(version, true, shortfall.get()));
        }
        try {
            serve(shared.read(version), entry.bytes());
            metrics.loaded(ModelMetrics.Source.MAP);
            return true;
        } catch (IOException notInTheMap) {
            LOG.debug("Model {} is not in the map", version, notInTheMap);
        }
        try {
            serve(stored.read(version), entry.bytes());
            metrics.loaded(ModelMetrics.Source.DATABASE);
            return true;
        } catch (IOException e) {
            return reject(new Rejection(version, false, String.valueOf(e.getMessage())));
        }
    }

    private boolean reject(Rejection now) {
        if (!now.equals(rejection)) {
            LOG.warn("Cannot load model {}: {}", now.version(), now.why());
        }
        rejection = now;
        return false;
    }

    /** The heap to size the next model for: less than the real one while the serving model takes over its share. */
    static long heapForNext(long servingBytes, long heapBytes) {
        long models = (long) (MOST_FOR_MODELS * (heapBytes - CatalogSize.SERVER_BYTES));
        long left = Math.max(0, models - CatalogSize.heapOfModel(servingBytes, heapBytes));
        // A model is sized to take two fifths of a heap, which of this one is nine tenths of what is left.
        return Math.min(heapBytes, CatalogSize.SERVER_BYTES + left * 9 / 4);
    }

    /** Empty if a model fits beside the serving one. Running out of memory would end the server, at every start. */
    static Optional<String> shortfall(long storedBytes, long servingBytes, long heapBytes) {
        long model = CatalogSize.heapOfModel(storedBytes, heapBytes);
        long serving = CatalogSize.heapOfModel(servingBytes, heapBytes);
        if (model + serving <= MOST_FOR_MODELS * (heapBytes - CatalogSize.SERVER_BYTES)) {
            return Optional.empty();
        }
        long advised = CatalogSize.SERVER_BYTES + (long) ((model + Math.max(model, serving)) / ADVISED_FOR_MODELS);
        return Optional.of(String.format(
                Locale.ROOT,
                "the stored model needs about %,d MiB beside the %,d MiB of the serving one, and the heap has %,d MiB; start this recommender with JAVA_OPTS=-Xmx%dm",
                model >> 20,
                serving >> 20,
                heapBytes >> 20,
                (advised >> 20) + 1));
    }
}
