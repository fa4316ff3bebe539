package dev.kindred.recommender.model.build;

import com.hazelcast.cluster.Member;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import dev.kindred.recommender.model.HeapTooSmall;
import dev.kindred.recommender.model.ModelSettings;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.model.TrainingPart;
import dev.kindred.recommender.model.build.BuildRequest.Answer;
import dev.kindred.recommender.model.build.BuildRequest.Outcome;
import dev.kindred.recommender.model.share.SharedModels;
import dev.kindred.recommender.model.store.BuildLock;
import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has the builders bring the cluster's model up to date, in place of this recommender. Blocks. */
@Internal
public final class HandOver {
    private static final Logger LOG = LoggerFactory.getLogger(HandOver.class);
    private static final long PAUSE_MILLIS = 500;

    /** A build that ends its builders would go on for ever, as they are started again. */
    private static final int MAX_CHANGES_OF_BUILDERS = 16;

    private final Node node;
    private final ModelSettings settings;
    private final SharedModels shared;
    private final ModelLoader loader;
    private final Models models;

    /** How long the same builders may fail to begin or finish: time to start one, or to expel one. */
    private final Duration patience;

    public HandOver(Node node, ModelSettings settings, SharedModels shared, ModelLoader loader, Models models) {
        this.node = node;
        this.shared = shared;
        this.loader = loader;
        this.models = models;
        this.settings = settings;
        patience = BuildLock.lease(node).plusMinutes(1);
    }

    /**
     * In an upgrade, waits until there is a builder. An empty model would make this recommender ready, and the rollout would go
     * on to replace those whose model is good.
     */
    public void awaitBuilderInAnUpgrade() throws SQLException, InterruptedException {
        for (boolean told = false;
                models.find().isEmpty() && Builders.others(node.cluster()).isEmpty();
                told = true) {
            try (StoredModels stored = new StoredModels(node.database(Role.RECOMMENDER))) {
                if (!stored.isOfAnotherRelease()) {
                    return;
                }
            }
            if (!told) {
                LOG.warn("The stored model is another release's, so this recommender waits for a builder of its own");
            }
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    /** Returns once a model that meets the demand serves everywhere, or false as soon as there is no builder. */
    public boolean refresh(RebuildPolicy.Demand demand) throws SQLException, IOException, InterruptedException {
        long before = models.version();
        if (!ask(demand)) {
            return false;
        }
        if (!loader.adoptLatest()) {
            // Once more, as the builder learns only from this request that the model is of no use.
            if (!ask(demand)) {
                return false;
            }
            loader.requireLatest();
        }
        if (models.version() > before || demand.replacing().isPresent()) {
            shared.announce(models.version());
            node.broadcast().tell(ModelBuilder.PUBLISHED, Done.DONE).await();
        }
        return true;
    }

    private boolean ask(RebuildPolicy.Demand demand) throws IOException, InterruptedException {
        List<Member> failed = List.of();
        long failingSince = 0;
        int changes = 0;
        while (true) {
            List<Member> builders = Builders.others(node.cluster());
            if (builders.isEmpty()) {
                return false;
            }
            long askedAt = System.nanoTime();
            Answer answer = askFirstReady(builders, request(demand));
            switch (answer.outcome()) {
                case DONE -> {
                    return true;
                }
                case HEAP_TOO_SMALL -> throw new HeapTooSmall(answer.detail());
                case DATABASE_AWAY -> throw Sql.unavailable(new IOException(answer.detail()));
                case FAILED -> throw new IOException("a builder failed: " + answer.detail());
                case NOT_READY, LOST -> LOG.debug("The builders will be asked again: {}", answer.detail());
            }
            // The same builders that could not begin may since have built for a long time, and lost one.
            if (!builders.equals(failed) || System.nanoTime() - askedAt > patience.toNanos() / 2) {
                LOG.info("No builder could finish just now, so they are asked again: {}", answer.detail());
                failed = builders;
                failingSince = System.nanoTime();
                changes++;
            }
            if (changes > MAX_CHANGES_OF_BUILDERS || System.nanoTime() - failingSince > patience.toNanos()) {
                throw new IOException("the builders keep failing to finish: " + answer.detail());
            }
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    private BuildRequest request(RebuildPolicy.Demand demand) {
        BuildRequest.Serving serving = models.find()
                .map(catalog -> new BuildRequest.Serving(
                        catalog.model().origin().version(),
                        models.age(),
                        TrainingPart.of(catalog.model()).isPresent()))
                .orElse(new BuildRequest.Serving(0, Duration.ZERO, false));
        long heap = ModelLoader.heapForNext(
                loader.servingBytes(), Runtime.getRuntime().maxMemory());
        BuildRequest.Asker asker = new BuildRequest.Asker(settings.ttl(), settings.recipe(), heap);
        return BuildRequest.of(demand, asker, serving, loader.rejected());
    }

    private Answer askFirstReady(List<Member> builders, BuildRequest request) throws InterruptedException {
        Answer answer = askOne(builders.get(0), request);
        for (int next = 1; next < builders.size() && answer.outcome() == Outcome.NOT_READY; next++) {
            answer = askOne(builders.get(next), request);
        }
        return answer;
    }

    private Answer askOne(Member builder, BuildRequest request) throws InterruptedException {
        try {
            Future<byte[]> answer = node.cluster()
                    .hazelcast()
                    .getExecutorService("kindred.handover")
                    .submitToMember(new HandOverTask(request), builder);
            // Hazelcast fails the call when the builder leaves, but not always when it is this member that was cut off.
            while (Builders.others(node.cluster()).contains(builder)) {
                Optional<byte[]> json = poll(answer);
                if (json.isPresent()) {
                    return Json.readOwn(json.get(), Answer.class);
                }
            }
            return new Answer(Outcome.LOST, builder.getAddress() + " has left");
        } catch (ExecutionException
                | HazelcastException
                | HazelcastInstanceNotActiveException
                | RejectedExecutionException e) {
            return new Answer(Outcome.LOST, e.toString());
        }
    }

    private static Optional<byte[]> poll(Future<byte[]> answer) throws ExecutionException, InterruptedException {
        try {
            return Optional.of(answer.get(1, TimeUnit.SECONDS));
        } catch (TimeoutException stillBuilding) {
            return Optional.empty();
        }
    }
}
