package dev.kindred.recommender.engine.cohort;

import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.context.ContextReport;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.engine.context.UserFacts;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.PopularityRanking;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What is popular among the users who share a value, for the attributes that validation found to matter. */
@Internal
public final class Cohorts {

    private final List<CohortTable> tables;
    private final List<ContextReport> reports;
    private final int users;

    private Cohorts(List<CohortTable> tables, List<ContextReport> reports, int users) {
        this.tables = tables;
        this.reports = reports;
        this.users = users;
    }

    public static Cohorts learn(TrainingData data) {
        if (data.particulars().facts().columns().isEmpty()) {
            return new Cohorts(List.of(), List.of(), 0);
        }
        CohortChoice choice = new CohortChoice(data.particulars().facts(), data.likedItems());
        return counted(choice.groupings(), choice.reports(), data);
    }

    /** The same attributes, counted in other data. */
    public Cohorts recounted(TrainingData data) {
        return tables.isEmpty()
                ? this
                : counted(tables.stream().map(CohortTable::grouping).toList(), reports, data);
    }

    private static Cohorts counted(List<Grouping> groupings, List<ContextReport> reports, TrainingData data) {
        SparseRows liked = data.likedItems();
        List<CohortTable> tables = groupings.stream()
                .flatMap(grouping -> data.particulars().facts().columns().stream()
                        .filter(column -> column.name().equals(grouping.name()))
                        .map(column -> CohortTable.of(grouping, column, liked, user -> true)))
                .toList();
        return new Cohorts(tables, reports, (int) IntStream.range(0, liked.rowCount())
                .filter(user -> liked.length(user) > 0)
                .count());
    }

    /**
     * Those of a sample, for the whole. They still count only the sample's users, whose shares stand for all.
     *
     * @param indexes for each item of the sample, its index in the whole
     * @param allUsers those of the whole who like anything
     */
    public Cohorts within(int[] indexes, int itemCount, int allUsers) {
        return reports.isEmpty()
                ? this
                : new Cohorts(
                        tables.stream()
                                .map(table -> table.renumbered(indexes, itemCount))
                                .toList(),
                        reports,
                        allUsers);
    }

    /** Whether the data has other attributes than were judged, or many more or fewer users of one. */
    public boolean isOutdatedBy(UserFacts facts) {
        return reports.size() != facts.columns().size()
                || facts.columns().stream()
                        .anyMatch(column -> reports.stream()
                                .noneMatch(report -> report.name().equals(column.name())
                                        && Math.abs(report.users() - column.userCount()) <= report.users() / 4));
    }

    public List<ContextReport> reports() {
        return reports;
    }

    public List<String> usedNames() {
        return tables.stream().map(table -> table.grouping().name()).toList();
    }

    public Peers peersOf(UserContext context, PopularityRanking everyone, Scratch scratch) {
        Peers peers = new Peers(everyone, users);
        for (CohortTable table : tables) {
            int row = table.rowOf(context);
            if (row >= 0) {
                peers.join(table, row, scratch.spareTally());
            }
        }
        return peers;
    }

    /** How many took the item, in the narrowest of the user's cohorts in which it is much taken. */
    public int takers(UserContext context, int item) {
        int takers = 0;
        for (CohortTable table : tables) {
            int row = table.rowOf(context);
            int count = row < 0 ? 0 : table.takers(row, item);
            takers = count >= Pick.OFTEN ? count : takers;
        }
        return takers;
    }

    /** For validation: the peers of a user of the data, as they were when they took an item. */
    public PeerLookup lookupIn(UserFacts facts) {
        List<UserValues> values = tables.stream()
                .map(table -> facts.columns().stream()
                        .filter(column -> column.name().equals(table.grouping().name()))
                        .findFirst()
                        .orElseThrow())
                .map(UserValues::new)
                .toList();
        List<String> names = usedNames();
        return (cohorts, user, item, everyone, scratch) -> {
            Peers peers = new Peers(everyone, cohorts.users);
            for (CohortTable table : cohorts.tables) {
                int row = values.get(names.indexOf(table.grouping().name())).rowIn(table, user, item);
                if (row >= 0) {
                    peers.join(table, row, scratch.spareTally());
                }
            }
            return peers;
        };
    }

    /** Finds a user's peers in some recount of these cohorts. */
    public interface PeerLookup {
        Peers of(Cohorts recounted, int user, int item, PopularityRanking everyone, Scratch scratch);
    }

    public void writeTo(BinaryWriter out) throws IOException {
        out.writeInts(new int[] {tables.size(), reports.size(), users});
        for (CohortTable table : tables) {
            table.writeTo(out);
        }
        for (ContextReport report : reports) {
            out.writeText(report.name());
            out.writeInt(report.used() ? 1 : 0);
            out.writeInt(report.users());
            out.writeInt(report.values());
            out.writeDouble(report.gain());
        }
    }

    public static Cohorts readFrom(BinaryReader in) throws IOException {
        int[] sizes = in.readInts();
        List<CohortTable> tables = new ArrayList<>();
        while (tables.size() < sizes[0]) {
            tables.add(CohortTable.readFrom(in));
        }
        List<ContextReport> reports = new ArrayList<>();
        while (reports.size() < sizes[1]) {
            reports.add(
                    new ContextReport(in.readText(), in.readInt() != 0, in.readInt(), in.readInt(), in.readDouble()));
        }
        return new Cohorts(tables, reports, sizes[2]);
    }
}
