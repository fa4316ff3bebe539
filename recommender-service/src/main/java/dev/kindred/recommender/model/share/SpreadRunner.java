package dev.kindred.recommender.model.share;

import com.hazelcast.cluster.Member;
import com.hazelcast.core.ExecutionCallback;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import dev.kindred.recommender.engine.learn.GraphJob;
import dev.kindred.recommender.engine.learn.GraphPart;
import dev.kindred.recommender.engine.learn.GraphRunner;
import dev.kindred.recommender.model.GraphTask;
import dev.kindred.recommender.model.Model;
import dev.kindred.shared.Internal;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Spreads the per-item work of a large build over the recommenders. Each takes the next range of items as it finishes
 * one. A range gives the same bits wherever it is computed, so whatever a helper fails to bring is simply made here.
 */
@Internal
public final class SpreadRunner implements GraphRunner {
    private static final Logger LOG = LoggerFactory.getLogger(SpreadRunner.class);
    /** Enough that nobody is left waiting long for the last one. */
    private static final int RANGES_EACH = 16;

    private final HazelcastInstance hazelcast;
    private final Supplier<List<Member>> helpers;
    private final int minInteractions;
    private final Duration patience;
    private final Counter helped;

    /** @param patience how long to wait for the helpers' last ranges */
    public SpreadRunner(
            HazelcastInstance hazelcast,
            Supplier<List<Member>> helpers,
            int minInteractions,
            Duration patience,
            MeterRegistry metrics) {
        this.hazelcast = hazelcast;
        this.helpers = helpers;
        this.minInteractions = minInteractions;
        this.patience = patience;
        helped = Counter.builder("kindred.model.parts")
                .description("Ranges of items that other instances computed for this one's builds")
                .register(metrics);
    }

    @Override
    public List<GraphPart> run(GraphJob job, int threads) throws InterruptedException {
        List<Member> others = helpers.get();
        if (others.isEmpty() || job.interactionCount() < minInteractions) {
            return LOCAL.run(job, threads);
        }
        try (SharedJob shared = SharedJob.publish(hazelcast, job)) {
            int ranges = Math.min(job.itemCount(), RANGES_EACH * (others.size() + 1));
            return new Run(job, shared.id(), ranges).finish(others, threads);
        } catch (IOException | HazelcastException | HazelcastInstanceNotActiveException e) {
            LOG.warn("Cannot spread the build, and makes it alone: {}", e.toString());
            return LOCAL.run(job, threads);
        }
    }

    /** @param part empty if the helper that took it has failed */
    private record Range(int from, int to, CompletableFuture<Optional<GraphPart>> part) {}

    private final class Run {
        private final GraphJob job;
        private final long jobId;
        private final List<Range> ranges = new ArrayList<>();
        private final Queue<Range> untaken;

        Run(GraphJob job, long jobId, int count) {
            this.job = job;
            this.jobId = jobId;
            long items = job.itemCount();
            for (int i = 0; i < count; i++) {
                ranges.add(new Range(
                        (int) (items * i / count), (int) (items * (i + 1) / count), new CompletableFuture<>()));
            }
            untaken = new ConcurrentLinkedQueue<>(ranges);
        }

        List<GraphPart> finish(List<Member> others, int threads) throws InterruptedException {
            try {
                others.forEach(this::delegate);
                for (Range range = untaken.poll(); range != null; range = untaken.poll()) {
                    range.part().complete(Optional.of(job.compute(range.from(), range.to(), threads)));
                }
            } finally {
                untaken.clear();
            }
            long deadline = System.nanoTime() + patience.toNanos();
            List<GraphPart> parts = new ArrayList<>();
            for (Range range : ranges) {
                Optional<GraphPart> part = await(range, deadline);
                parts.add(part.isPresent() ? part.get() : job.compute(range.from(), range.to(), threads));
            }
            return parts;
        }

        private static Optional<GraphPart> await(Range range, long deadline) throws InterruptedException {
            try {
                return range.part().get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            } catch (ExecutionException | TimeoutException e) {
                return Optional.empty();
            }
        }

        /** A helper that fails gets no further range. */
        private void delegate(Member helper) {
            Range range = untaken.poll();
            if (range == null) {
                return;
            }
            ExecutionCallback<byte[]> receive = new ExecutionCallback<>() {
                @Override
                public void onResponse(byte[] bytes) {
                    try {
                        GraphPart part = GraphPart.readFrom(new ByteArrayInputStream(bytes));
                        helped.increment();
                        range.part().complete(Optional.of(part));
                        delegate(helper);
                    } catch (IOException e) {
                        onFailure(e);
                    }
                }

                @Override
                public void onFailure(Throwable failure) {
                    LOG.warn(
                            "The member at {} did not help with the build: {}",
                            helper.getAddress(),
                            failure.toString());
                    range.part().complete(Optional.empty());
                }
            };
            hazelcast
                    .getExecutorService("kindred.build")
                    .submitToMember(new GraphTask(Model.FORMAT, jobId, range.from(), range.to()), helper, receive);
        }
    }
}
