package dev.kindred.recommender.model.share;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hazelcast.cluster.Member;
import com.hazelcast.core.HazelcastInstance;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Cluster;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The builders of one build, as one of them sees it. Hazelcast's executor carries their calls, and its membership tells
 * when one is gone. That ends the build for all, since nobody else holds what that one did.
 */
@Internal
public final class Team implements Crew.Line, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Team.class);
    private static final String EXECUTOR = "kindred.crew";
    private static final long CHECK_MILLIS = 200;

    private final HazelcastInstance hazelcast;
    private final long build;
    private final List<Member> roster;
    private final Consumer<Team> onEnd;
    private final Crew crew;
    private volatile @Nullable RuntimeException end;
    private @Nullable Thread worker;

    Team(HazelcastInstance hazelcast, long build, List<Member> roster, Consumer<Team> onEnd) {
        this.hazelcast = hazelcast;
        this.build = build;
        this.roster = roster;
        this.onEnd = onEnd;
        crew = new Crew(roster.size(), roster.indexOf(hazelcast.getCluster().getLocalMember()), this);
    }

    static String idOf(Member member) {
        return member.getUuid().toString();
    }

    public Crew crew() {
        return crew;
    }

    long build() {
        return build;
    }

    synchronized void begin(Runnable work) {
        if (worker == null && end == null) {
            worker = new Thread(work, "kindred-shard");
            worker.setDaemon(true);
            worker.setUncaughtExceptionHandler((thread, failure) -> report(failure));
            worker.start();
        }
    }

    /** Null after a fault, which ends the build. Hazelcast would not read most exceptions. */
    byte @Nullable [] answer(int desk, byte[] question) {
        try {
            return crew.receive(desk, question);
        } catch (RuntimeException e) {
            report(e);
            return null;
        }
    }

    void callOthers(int subject, byte[] body) {
        for (int member = 0; member < roster.size(); member++) {
            if (member != crew.self()) {
                call(member, subject, body);
            }
        }
    }

    @Override
    public byte[] call(int member, int subject, byte[] body) {
        check();
        Future<byte @Nullable []> answer = send(member, subject, body);
        while (true) {
            try {
                return Optional.ofNullable(answer.get(CHECK_MILLIS, TimeUnit.MILLISECONDS))
                        .orElseThrow(() -> lost(member, "takes no part"));
            } catch (TimeoutException e) {
                check();
            } catch (ExecutionException e) {
                throw lost(member, "did not answer: " + e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException("the build was interrupted");
            }
        }
    }

    /** Without a callback: on two cores Hazelcast starts two threads for each, and a large build makes 25,000 calls. */
    private Future<byte @Nullable []> send(int member, int subject, byte[] body) {
        try {
            return hazelcast
                    .getExecutorService(EXECUTOR)
                    .submitToMember(new CrewTask(build, subject, body), roster.get(member));
        } catch (RuntimeException stopped) {
            return CompletableFuture.failedFuture(stopped);
        }
    }

    /** What ended the build, if that is known, as it is the better reason. */
    private RuntimeException lost(int member, String how) {
        RuntimeException known = end;
        return known == null ? new BuilderLost(nameOf(member) + " " + how) : known;
    }

    private String nameOf(int member) {
        return "the builder at " + Cluster.addressOf(roster.get(member));
    }

    @Override
    public void check() {
        RuntimeException known = end;
        if (known != null) {
            throw known;
        }
    }

    void checkRoster() {
        for (int member = 0; member < roster.size(); member++) {
            if (!hazelcast.getCluster().getMembers().contains(roster.get(member))) {
                giveUp(nameOf(member) + " has left");
            }
        }
    }

    /** For a fault that would come again. The leader hears of it first, so that it does not just begin anew. */
    void report(Throwable failure) {
        if (end != null) {
            return;
        }
        LOG.error("This builder's part of the build failed", failure);
        String message = nameOf(crew.self()) + " failed: " + failure;
        try {
            send(Crew.LEADER, CrewTask.FAILED, message.getBytes(UTF_8)).get(1, TimeUnit.MINUTES);
        } catch (ExecutionException | TimeoutException unheard) {
            LOG.debug("The leader did not hear of the fault", unheard);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        end(new IllegalStateException(message));
    }

    /** Ends the build here, and tells the others without waiting. */
    @SuppressWarnings("FutureReturnValueIgnored") // One that does not hear of it learns it from its next call.
    void giveUp(String why) {
        if (end(new BuilderLost(why)) || crew.self() == Crew.LEADER) {
            for (int member = 0; member < roster.size(); member++) {
                if (member != crew.self()) {
                    send(member, CrewTask.GIVE_UP, why.getBytes(UTF_8));
                }
            }
        }
    }

    /** False if it had ended already. */
    boolean end(RuntimeException why) {
        synchronized (this) {
            if (end != null) {
                return false;
            }
            end = why;
            if (worker != null) {
                worker.interrupt();
            }
        }
        onEnd.accept(this);
        return true;
    }

    @Override
    public void close() {
        giveUp("the build is over");
    }
}
