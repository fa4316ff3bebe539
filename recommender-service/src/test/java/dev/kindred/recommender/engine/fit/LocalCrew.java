package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Progress;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/** A crew of threads, which pass each other nothing but bytes. */
final class LocalCrew implements Crew.Line {
    private final Crew[] members;
    private final List<Future<?>> followers = new ArrayList<>();

    private LocalCrew(int size) {
        members = new Crew[size];
        Arrays.setAll(members, member -> new Crew(size, member, this));
    }

    /** @param cuts the first user of each member but the leader */
    static byte[] fit(TrainingData data, Findings findings, long roomBytes, int... cuts) throws Exception {
        LocalCrew crew = new LocalCrew(cuts.length + 1);
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            synchronized (crew) {
                for (int member = 1; member <= cuts.length; member++) {
                    Crew follower = crew.members[member];
                    crew.followers.add(threads.submit(() -> {
                        join(follower, data, cuts).follow();
                        return follower;
                    }));
                }
            }
            ShardedFit fit = join(crew.members[Crew.LEADER], data, cuts);
            return bytesOf(fit.lead(
                            findings,
                            IntStream.range(0, data.itemCount()).toArray(),
                            CatalogueSections.of(data, fit.userCounts(), new Parallel(1), section -> section),
                            FitOptions.defaults().classicWeights(),
                            roomBytes,
                            Progress.UNHEARD)
                    .model());
        } finally {
            threads.shutdownNow();
        }
    }

    private static ShardedFit join(Crew crew, TrainingData data, int[] cuts) {
        Timelines all = data.particulars().timelines();
        boolean last = crew.self() == cuts.length;
        Timelines.Builder own = new Timelines.Builder();
        IntStream.range(crew.self() == 0 ? 0 : cuts[crew.self() - 1], last ? all.userCount() : cuts[crew.self()])
                .forEach(user -> own.add(all.row(user), item -> true));
        own.add(last ? all.row(all.userCount()) : Timeline.EMPTY, item -> true);
        return new ShardedFit(crew, own.build(), data.itemCount(), new Parallel(1 + crew.self() % 2));
    }

    static byte[] bytesOf(Section section) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        section.writeTo(new BinaryWriter(bytes));
        return bytes.toByteArray();
    }

    @Override
    public byte[] call(int member, int desk, byte[] question) {
        return members[member].receive(desk, question);
    }

    @Override
    public synchronized void check() {
        for (Future<?> follower : followers) {
            try {
                if (follower.isDone()) {
                    follower.get();
                }
            } catch (Exception e) {
                throw new AssertionError("a follower failed", e);
            }
        }
    }
}
