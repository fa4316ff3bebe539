package dev.kindred.recommender.model.build;

import com.hazelcast.cluster.Member;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Cluster;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;

/** What a recommender sees of the builders: who they are, whether they are missed, and when to ask them anew. */
@Internal
public final class BuilderWatch {
    /**
     * @param members their cluster addresses, the oldest first
     * @param missing whether there is none, although they are required or made the stored model
     */
    public record Report(List<String> members, boolean required, boolean missing) {}

    /** @param partialVersion of the serving model if it learned from only a part, and otherwise 0 */
    private record Sight(List<Member> builders, long partialVersion) {}

    private final Cluster cluster;
    private final Builders.Need need;
    private volatile boolean storedByBuilders;
    private Sight seen = new Sight(List.of(), 0);
    private Sight settled = seen;

    public BuilderWatch(Cluster cluster, Builders.Need need, MeterRegistry metrics) {
        this.cluster = cluster;
        this.need = need;
        Gauge.builder("kindred.builders", () -> report().members().size())
                .description("Builders in the cluster whose models this recommender can serve")
                .register(metrics);
        Gauge.builder("kindred.builders.missing", () -> report().missing() ? 1 : 0)
                .description("1 while there is no builder, although builders are required or made the stored model")
                .register(metrics);
    }

    public Report report() {
        List<String> members =
                Builders.others(cluster).stream().map(Cluster::addressOf).toList();
        boolean required = need == Builders.Need.REQUIRED;
        return new Report(members, required, members.isEmpty() && (required || storedByBuilders));
    }

    public void noteStored(boolean byBuilders) {
        storedByBuilders = byBuilders;
    }

    /**
     * True once for each change to the builders or to a partial model, at the second look that finds it, so that builders
     * that start together count as one change. Whether a build follows is for the builder to say.
     */
    public synchronized boolean hasNews(long partialVersion) {
        Sight now = new Sight(Builders.others(cluster), partialVersion);
        boolean news = now.equals(seen) && !now.equals(settled);
        seen = now;
        if (news) {
            settled = now;
        }
        return news && !now.builders().isEmpty();
    }
}
