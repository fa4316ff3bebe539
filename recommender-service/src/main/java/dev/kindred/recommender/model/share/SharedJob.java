package dev.kindred.recommender.model.share;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.map.IMap;
import dev.kindred.recommender.engine.learn.GraphJob;
import dev.kindred.recommender.model.store.Chunks;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** A job's data in a Hazelcast map while the job runs, so that each helper fetches it once. */
record SharedJob(IMap<String, byte[]> map, long id, int chunks) implements AutoCloseable {
    private static final String MAP = "kindred.jobs";
    /** Clears up after a builder that died. */
    private static final long LIFE_MINUTES = 30;

    static SharedJob publish(HazelcastInstance hazelcast, GraphJob job) throws IOException {
        long id = ThreadLocalRandom.current().nextLong();
        IMap<String, byte[]> map = hazelcast.getMap(MAP);
        int chunks = Chunks.cut(
                id,
                job::writeTo,
                (position, chunk) -> map.set(Chunks.key(id, position), chunk, LIFE_MINUTES, TimeUnit.MINUTES));
        return new SharedJob(map, id, chunks);
    }

    static GraphJob fetch(HazelcastInstance hazelcast, long id) throws IOException {
        IMap<String, byte[]> map = hazelcast.getMap(MAP);
        return GraphJob.readFrom(Chunks.join(id, position -> map.get(Chunks.key(id, position))));
    }

    @Override
    public void close() {
        for (int position = 0; position < chunks; position++) {
            map.delete(Chunks.key(id, position));
        }
    }
}
