package dev.kindred.recommender.model.share;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hazelcast.cluster.Member;
import com.hazelcast.cluster.MembershipAdapter;
import com.hazelcast.cluster.MembershipEvent;
import com.hazelcast.core.HazelcastInstance;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.shared.Internal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This builder's place in one {@link Team} at a time. It lets go of all that a build held as soon as that ends. */
@Internal
public final class CrewMember implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CrewMember.class);
    private static final byte[] DONE = {};

    /** What a builder does in a build that another leads. */
    public interface Work {
        void follow(Crew crew, byte[] order) throws SQLException, InterruptedException;
    }

    private final HazelcastInstance hazelcast;
    private final Work work;
    private volatile @Nullable Team team;
    private boolean closed;

    public CrewMember(HazelcastInstance hazelcast, Work work) {
        this.hazelcast = hazelcast;
        this.work = work;
        hazelcast.getCluster().addMembershipListener(new MembershipAdapter() {
            @Override
            public void memberRemoved(MembershipEvent event) {
                Optional.ofNullable(team).ifPresent(Team::checkRoster);
            }
        });
        hazelcast.getUserContext().put(CrewMember.class.getName(), this);
    }

    /**
     * Sets the others to work, with this builder as their leader. Close the team to send them away.
     *
     * @throws BuilderLost if one of them is not ready
     */
    public Team lead(List<Member> others, byte[] order) {
        List<Member> roster = Stream.concat(Stream.of(hazelcast.getCluster().getLocalMember()), others.stream())
                .toList();
        Team led = join(ThreadLocalRandom.current().nextLong(), roster);
        try {
            String ids = roster.stream().map(Team::idOf).collect(Collectors.joining(","));
            // Two rounds, so that nobody is asked anything before they have joined.
            led.callOthers(CrewTask.ENLIST, ids.getBytes(UTF_8));
            led.callOthers(CrewTask.BEGIN, order);
            return led;
        } catch (RuntimeException e) {
            led.close();
            throw e;
        }
    }

    private Team join(long build, List<Member> roster) {
        Team joined = new Team(hazelcast, build, roster, this::forget);
        Optional<Team> before;
        synchronized (this) {
            if (closed) {
                throw new BuilderLost("this builder is stopping");
            }
            before = Optional.ofNullable(team);
            team = joined;
        }
        before.ifPresent(Team::close);
        return joined;
    }

    private synchronized void forget(Team ended) {
        if (ended.equals(team)) {
            team = null;
        }
    }

    byte @Nullable [] receive(long build, int subject, byte[] body) {
        Team current = team;
        if (current == null || current.build() != build) {
            return subject == CrewTask.ENLIST && enlist(build, new String(body, UTF_8)) ? DONE : null;
        }
        switch (subject) {
            case CrewTask.ENLIST -> LOG.debug("Enlisted twice for build {}", build);
            case CrewTask.BEGIN -> current.begin(() -> follow(current, body));
            case CrewTask.FAILED -> current.end(new IllegalStateException(new String(body, UTF_8)));
            case CrewTask.GIVE_UP -> current.end(new BuilderLost(new String(body, UTF_8)));
            default -> {
                return current.answer(subject, body);
            }
        }
        return DONE;
    }

    private boolean enlist(long build, String ids) {
        List<Member> roster = new ArrayList<>();
        for (String id : ids.split(",", -1)) {
            Optional<Member> known = hazelcast.getCluster().getMembers().stream()
                    .filter(member -> Team.idOf(member).equals(id))
                    .findFirst();
            if (known.isEmpty()) {
                return false;
            }
            roster.add(known.get());
        }
        try {
            join(build, roster).checkRoster();
            return true;
        } catch (BuilderLost stopping) {
            return false;
        }
    }

    /** Afterwards the team goes on answering, until its leader has stored the model. */
    private void follow(Team followed, byte[] order) {
        try {
            work.follow(followed.crew(), order);
        } catch (BuilderLost e) {
            followed.giveUp(String.valueOf(e.getMessage()));
        } catch (SQLException | InterruptedException | RuntimeException e) {
            followed.report(e);
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        Optional.ofNullable(team).ifPresent(current -> current.giveUp("a builder is stopping"));
    }
}
