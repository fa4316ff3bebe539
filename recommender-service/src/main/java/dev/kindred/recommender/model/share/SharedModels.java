package dev.kindred.recommender.model.share;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import com.hazelcast.map.IMap;
import dev.kindred.recommender.catalog.CatalogSize;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.store.Chunks;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The latest model in a Hazelcast map: chunks under "VERSION/POSITION", and the version under "current". The pointer
 * moves last, so a builder that dies halfway leaves only chunks that the next one clears away. PostgreSQL has the model
 * too, so a map that is out of reach counts as empty. Blocks, at worst until a silent member is expelled.
 */
@Internal
public final class SharedModels {
    private static final Logger LOG = LoggerFactory.getLogger(SharedModels.class);

    /** A map's name is this and the model's format. */
    static final String MAP = "kindred.model.";

    private static final String POINTER = "current";

    private final HazelcastInstance hazelcast;

    public SharedModels(HazelcastInstance hazelcast) {
        this.hazelcast = hazelcast;
    }

    /** Nobody looks for these chunks until the version is announced. Of a model too large to hold twice, that is all. */
    public void stage(Model model) throws IOException {
        long version = model.origin().version();
        Section stored = out -> model.writeTo(out.stream());
        if (!CatalogSize.isShareable(stored.size())) {
            return;
        }
        try {
            IMap<String, byte[]> map = map();
            Chunks.cut(version, model::writeTo, (position, chunk) -> map.set(Chunks.key(version, position), chunk));
        } catch (HazelcastException | HazelcastInstanceNotActiveException e) {
            warn(e);
        }
    }

    /** Leaves later versions alone: the caller may have been frozen, and overtaken. */
    public void announce(long version) {
        change(map -> {
            if (version() < version) {
                map.set(POINTER, Long.toString(version).getBytes(UTF_8));
            }
            long current = version();
            map.keySet().stream()
                    .filter(key -> !key.equals(POINTER) && Long.parseLong(key, 0, key.indexOf('/'), 10) < current)
                    .forEach(map::delete);
        });
    }

    /** The announced version, or 0. */
    public long version() {
        byte[] pointer = get(POINTER);
        return pointer == null ? 0 : Long.parseLong(new String(pointer, UTF_8));
    }

    public Model read(long version) throws IOException {
        return Model.readFrom(Chunks.join(version, position -> get(Chunks.key(version, position))));
    }

    private byte @Nullable [] get(String key) {
        try {
            return map().get(key);
        } catch (HazelcastException | HazelcastInstanceNotActiveException e) {
            LOG.debug("Cannot read {} from the map", key, e);
            return null;
        }
    }

    private void change(Consumer<IMap<String, byte[]>> edit) {
        try {
            edit.accept(map());
        } catch (HazelcastException | HazelcastInstanceNotActiveException e) {
            warn(e);
        }
    }

    private static void warn(RuntimeException failure) {
        LOG.warn(
                "Cannot share the model through Hazelcast; others will load it from PostgreSQL: {}",
                failure.toString());
    }

    private IMap<String, byte[]> map() {
        return hazelcast.getMap(MAP + Model.FORMAT);
    }
}
