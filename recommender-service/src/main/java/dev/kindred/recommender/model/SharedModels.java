package dev.kindred.recommender.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.map.IMap;
import java.io.IOException;
import java.util.List;

/** The latest model in a Hazelcast map: chunks under "VERSION/POSITION", and the version under "current". Blocks. */
final class SharedModels {
    private static final String POINTER = "current";

    private final HazelcastInstance hazelcast;

    SharedModels(HazelcastInstance hazelcast) {
        this.hazelcast = hazelcast;
    }

    /** The pointer moves last, so a builder that dies halfway leaves only chunks that the next one clears away. */
    void publish(long version, List<byte[]> chunks) {
        IMap<String, byte[]> map = map();
        for (int position = 0; position < chunks.size(); position++) {
            map.set(key(version, position), chunks.get(position));
        }
        map.set(POINTER, Long.toString(version).getBytes(UTF_8));
        map.keySet().stream()
                .filter(key -> !key.equals(POINTER) && !key.startsWith(version + "/"))
                .forEach(map::delete);
    }

    /** The published version, or 0. */
    long version() {
        byte[] pointer = map().get(POINTER);
        return pointer == null ? 0 : Long.parseLong(new String(pointer, UTF_8));
    }

    Model read(long version) throws IOException {
        IMap<String, byte[]> map = map();
        return Chunks.read(version, position -> map.get(key(version, position)));
    }

    private IMap<String, byte[]> map() {
        return hazelcast.getMap("kindred.model." + Model.FORMAT);
    }

    private static String key(long version, int position) {
        return version + "/" + position;
    }
}
