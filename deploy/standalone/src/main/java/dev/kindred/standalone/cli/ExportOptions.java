package dev.kindred.standalone.cli;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What shapes an export. Used as a mixin. */
@SuppressWarnings({"NullAway.Init", "UnusedVariable"}) // Picocli sets the fields, and query() reads them through it.
final class ExportOptions {
    @Option(names = "--bom", description = "Start CSV with the byte-order mark by which Excel knows UTF-8.")
    private boolean bom;

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "Recommendations for each user. Default: 5.")
    private @Nullable String limit;

    @Option(names = "--profile", paramLabel = "NAME", description = "Recommend by tuned or classic.")
    private @Nullable String profile;

    @Option(names = "--genre", paramLabel = "GENRE", description = "Recommend only this genre; repeatable.")
    private @Nullable List<String> genres;

    @Option(names = "--exclude-genre", paramLabel = "GENRE", description = "Do not recommend this genre; repeatable.")
    private @Nullable List<String> excludedGenres;

    @Option(names = "--exclude", paramLabel = "ITEM", description = "Do not recommend this item; repeatable.")
    private @Nullable List<String> excluded;

    @Option(names = "--filter", paramLabel = "JSON", description = "Recommend only items that pass this filter.")
    private @Nullable String filter;

    @Option(names = "--diversity", paramLabel = "0..1", description = "How much score to trade for variety.")
    private @Nullable String diversity;

    @Option(names = "--include-seen", description = "Also recommend items that the user has given feedback on.")
    private boolean includeSeen;

    @Option(
            names = "--one-per-group",
            description = "Recommend at most one variant of a product, and none of one already seen.")
    private boolean onePerGroup;

    @Option(names = "--no-fill", description = "Leave out recommendations with no real support.")
    private boolean noFill;

    @Option(
            names = "--scenario",
            paramLabel = "NAME",
            description = "Recommend by this scenario, with an id for each user.")
    private @Nullable String scenario;

    @Option(
            names = "--attributes",
            paramLabel = "NAMES",
            description = "With a scenario: add these attributes, as in price,url.")
    private @Nullable List<String> attributes;

    @Option(
            names = "--item-id",
            paramLabel = "ITEM",
            description = "With a scenario: the item that it is about; repeatable.")
    private @Nullable List<String> itemIds;

    @Option(
            names = "--param",
            paramLabel = "NAME=VALUE",
            description = "With a scenario: a parameter's value; repeatable.")
    private @Nullable List<String> parameters;

    @Option(names = "--include-visitors", description = "With a scenario: also make lists for anonymous visitors.")
    private boolean includeVisitors;

    @Option(
            names = "--dry-run",
            description = "With a scenario: make no ids, and count nothing in reports and experiments.")
    private boolean dryRun;

    @Spec
    private CommandSpec spec;

    /** To follow another parameter. */
    String query() {
        return QueryOptions.of(spec).stream().map("&"::concat).collect(Collectors.joining());
    }
}
