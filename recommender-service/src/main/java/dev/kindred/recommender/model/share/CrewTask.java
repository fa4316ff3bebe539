package dev.kindred.recommender.model.share;

import static java.util.Objects.requireNonNull;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceAware;
import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import com.hazelcast.nio.serialization.DataSerializable;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A message from one builder to another. The answer is null if the other has no part in that build, or none any more. */
@Internal
public final class CrewTask implements Callable<byte @Nullable []>, DataSerializable, HazelcastInstanceAware {
    // Every subject from 0 up is one of the crew's desks.
    static final int ENLIST = -1;
    static final int BEGIN = -2;
    static final int FAILED = -3;
    static final int GIVE_UP = -4;

    private long build;
    private int subject;
    private byte[] body = {};
    private @Nullable HazelcastInstance hazelcast;

    public CrewTask() {}

    CrewTask(long build, int subject, byte[] body) {
        this.build = build;
        this.subject = subject;
        this.body = body;
    }

    @Override
    public byte @Nullable [] call() {
        return requireNonNull(hazelcast).getUserContext().get(CrewMember.class.getName()) instanceof CrewMember member
                ? member.receive(build, subject, body)
                : null;
    }

    @Override
    public void setHazelcastInstance(HazelcastInstance instance) {
        hazelcast = instance;
    }

    @Override
    public void writeData(ObjectDataOutput out) throws IOException {
        out.writeLong(build);
        out.writeInt(subject);
        out.writeByteArray(body);
    }

    @Override
    public void readData(ObjectDataInput in) throws IOException {
        build = in.readLong();
        subject = in.readInt();
        body = requireNonNull(in.readByteArray());
    }
}
