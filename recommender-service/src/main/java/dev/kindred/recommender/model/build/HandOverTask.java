package dev.kindred.recommender.model.build;

import static java.util.Objects.requireNonNull;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceAware;
import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import com.hazelcast.nio.serialization.DataSerializable;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A {@link BuildRequest} on its way. Hazelcast finds this class by its name, which releases must therefore share. */
@Internal
public final class HandOverTask implements Callable<byte[]>, DataSerializable, HazelcastInstanceAware {
    private byte[] request = {};
    private @Nullable HazelcastInstance hazelcast;

    public HandOverTask() {}

    HandOverTask(BuildRequest request) {
        this.request = Json.write(request);
    }

    static void install(HazelcastInstance hazelcast, BuildDesk desk) {
        hazelcast.getUserContext().put(BuildDesk.class.getName(), desk);
    }

    @Override
    public byte[] call() {
        Object installed = requireNonNull(hazelcast).getUserContext().get(BuildDesk.class.getName());
        return Json.write(
                installed instanceof BuildDesk desk
                        ? desk.answer(Json.readOwn(request, BuildRequest.class))
                        : new BuildRequest.Answer(BuildRequest.Outcome.NOT_READY, "it is starting"));
    }

    @Override
    public void setHazelcastInstance(HazelcastInstance instance) {
        hazelcast = instance;
    }

    @Override
    public void writeData(ObjectDataOutput out) throws IOException {
        out.writeByteArray(request);
    }

    @Override
    public void readData(ObjectDataInput in) throws IOException {
        request = requireNonNull(in.readByteArray());
    }
}
