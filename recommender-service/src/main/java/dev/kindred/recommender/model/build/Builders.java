package dev.kindred.recommender.model.build;

import com.hazelcast.cluster.Member;
import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Cluster;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.util.List;
import java.util.Map;

/** The cluster's builders, as far as their models are of use to this release. Nothing here blocks. */
@Internal
public final class Builders {
    private static final String FORMAT = "kindred.model.format";
    private static final String HEAP = "kindred.heap.bytes";
    private static final String RELEASE = "kindred.release";
    private static final String OWN_RELEASE =
            String.valueOf(Builders.class.getPackage().getImplementationVersion());

    /** Whether a recommender may build while there is no builder. */
    public enum Need {
        OPTIONAL,
        REQUIRED;

        public static Need read(Settings settings) {
            return settings.get(
                    "BUILDERS",
                    "optional",
                    "`required` keeps a recommender from building, even while the cluster has no [builder](builders.md).",
                    value -> Values.choice(value, Need.class));
        }
    }

    private Builders() {}

    /** What recommenders and builders tell each other of themselves. */
    public static Map<String, String> memberAttributes() {
        return Map.of(
                FORMAT, Integer.toString(Model.FORMAT),
                RELEASE, OWN_RELEASE,
                HEAP, Long.toString(Runtime.getRuntime().maxMemory()));
    }

    /** Without this member, and the oldest first. */
    public static List<Member> others(Cluster cluster) {
        return ofThisFormat(cluster, Role.BUILDER);
    }

    /** This builder and the others. The recommender that asks counts even if it has left since. */
    static StoredModels.Crew crew(Cluster cluster, List<Member> mates, long askersHeapBytes) {
        return new StoredModels.Crew(
                mates.size() + 1, smallestHeap(ofThisFormat(cluster, Role.RECOMMENDER), askersHeapBytes));
    }

    /** The others that this builder can work with. They go through the same steps, which only one release is sure to. */
    static List<Member> mates(Cluster cluster) {
        return others(cluster).stream()
                .filter(member -> OWN_RELEASE.equals(member.getAttribute(RELEASE)))
                .toList();
    }

    static long smallestHeap(List<Member> members, long atMost) {
        return members.stream()
                .map(member -> Long.parseLong(member.getAttribute(HEAP)))
                .reduce(atMost, Math::min);
    }

    private static List<Member> ofThisFormat(Cluster cluster, Role role) {
        return cluster.others(role).stream()
                .filter(member -> Integer.toString(Model.FORMAT).equals(member.getAttribute(FORMAT)))
                .toList();
    }
}
