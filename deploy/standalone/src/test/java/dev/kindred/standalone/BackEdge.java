package dev.kindred.standalone;

import com.tngtech.archunit.core.domain.JavaClass;
import java.util.List;
import java.util.stream.Stream;

/**
 * A class that depends on a package against the direction of all others, and so closes a cycle. {@link #KNOWN} may only
 * shrink. Names are given without {@code dev.kindred}.
 */
record BackEdge(String fromClass, String toPackage, Reason reason) {
    private static final String ROOT = "dev.kindred.";

    enum Reason {
        /** It is built from the other package, which uses the types beside it. It and they are released, and cannot move. */
        RELEASED_BESIDE_WHAT_IT_USES,
        /** A released class in each of the two packages is built from a class of the other. */
        RELEASED_ON_BOTH_SIDES,
        /** Reading a file's layout, surveying its values and doubting them call each other. No promise forces that. */
        IMPORT_STEPS_INTERLEAVE,
        /** The commands start the server and the demo, which use the commands' options and their API client. */
        COMMANDS_SHARE_THEIR_CLIENT
    }

    static final List<BackEdge> KNOWN = Stream.of(
                    released(
                            "recommender.engine.Recommender",
                            "classic",
                            "evidence",
                            "fit",
                            "list",
                            "profile",
                            "ranker",
                            "source"),
                    released("recommender.model.ModelKeeper", "build", "share", "store"),
                    released("recommender.catalog.ItemStore", "attribute"),
                    released("recommender.transfer.table.Source", "parquet"),
                    released("recommender.transfer.rows.BadRow", "doubt"),
                    released("recommender.transfer.rows.FeedbackSchema", "event"),
                    released("recommender.transfer.rows.ItemSchema", "item", "layout", "survey"),
                    released("recommender.transfer.rows.Row", "doubt", "layout", "number", "survey", "time"),
                    released("recommender.transfer.rows.RowReader", "doubt", "item", "layout", "number", "survey"),
                    released("recommender.transfer.rows.Schema", "doubt", "layout"),
                    startup("Cluster", "cluster"),
                    startup("Database", "database"),
                    startup("DatabaseUrl", "database"),
                    startup("Logging", "observability"),
                    startup("Server", "database", "observability"),
                    startup("Sql", "database"),
                    startup("Tracing", "observability"),
                    of(Reason.RELEASED_ON_BOTH_SIDES, "recommender.gateway.", "api.FeedbackApi", "auth"),
                    importStep("doubt.Interpretation", "layout", "survey"),
                    importStep("doubt.Preview", "layout"),
                    importStep("layout.LayoutSearch", "item"),
                    importStep("layout.Pass", "survey"),
                    importStep("survey.Survey", "item"),
                    of(
                            Reason.COMMANDS_SHARE_THEIR_CLIENT,
                            "",
                            "standalone.cli.Banner",
                            "standalone",
                            "standalone.demo"),
                    of(Reason.COMMANDS_SHARE_THEIR_CLIENT, "", "standalone.cli.ServeCommand", "standalone"))
            .flatMap(edges -> edges)
            .toList();

    private static Stream<BackEdge> released(String fromClass, String... subpackages) {
        int name = fromClass.lastIndexOf('.') + 1;
        return of(
                Reason.RELEASED_BESIDE_WHAT_IT_USES,
                fromClass.substring(0, name),
                fromClass.substring(name),
                subpackages);
    }

    private static Stream<BackEdge> startup(String fromClass, String... toPackages) {
        return of(Reason.RELEASED_BESIDE_WHAT_IT_USES, "shared.", "startup." + fromClass, toPackages);
    }

    private static Stream<BackEdge> importStep(String fromClass, String... toPackages) {
        return of(Reason.IMPORT_STEPS_INTERLEAVE, "recommender.transfer.rows.", fromClass, toPackages);
    }

    private static Stream<BackEdge> of(Reason reason, String prefix, String fromClass, String... toPackages) {
        return Stream.of(toPackages).map(toPackage -> new BackEdge(prefix + fromClass, prefix + toPackage, reason));
    }

    /** A nested class counts as the class that it is in. */
    boolean startsAt(JavaClass origin) {
        return (origin.getName() + "$").startsWith(ROOT + fromClass + "$");
    }

    boolean endsAt(JavaClass target) {
        return target.getPackageName().equals(ROOT + toPackage);
    }
}
