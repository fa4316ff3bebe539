package dev.kindred.recommender.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.change.Replicated;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.async.InTurn;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps scenarios and every version of them. A change is in force on every instance when it completes. */
@Internal
public final class ScenarioStore {

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][\\w-]{0,63}");
    private static final int MAX_SCENARIOS = 500;

    /** @param scenario null where it was deleted */
    public record Version(
            int version,
            String changedBy,
            Instant changedAt,
            @Nullable String note,
            @Nullable ObjectNode scenario) {}

    /** A scenario as a transaction has read it. */
    public record Stored(
            int id, String name, int version, ObjectNode json, Instant updatedAt, Optional<Split> running) {
        /** As the API shows it. */
        ObjectNode shown() {
            ObjectNode head = json.objectNode().put("name", name).put("version", version);
            return head.put("updated_at", updatedAt.toString()).setAll(json);
        }

        /** With some of its fields replaced. Refuses what cannot work. */
        public ObjectNode overridden(ObjectNode overrides) {
            ObjectNode overridden = ScenarioDefinition.overridden(json, overrides);
            ScenarioReader.read(overridden, "");
            return overridden;
        }

        public void requireNoExperiment() {
            if (running.isPresent()) {
                throw new Problem(
                        409,
                        "experiment_running",
                        "the experiment " + Text.quote(running.get().name()) + " runs on this scenario; stop it first");
            }
        }
    }

    /** A scenario as it is written, and what that means outside any experiment. */
    public record InForce(Stored stored, Rules rules) {}

    /** @param experimentId 0 if none runs */
    private record Live(Stored stored, int experimentId, Scenario scenario) {}

    private static final String CURRENT = """
            SELECT s.id, s.name, s.version, v.definition, v.changed_at, coalesce(e.id, 0), e.name, e.definition
            FROM scenarios s JOIN scenario_versions v ON (v.scenario_id, v.version) = (s.id, s.version)
                LEFT JOIN experiments e ON e.scenario_id = s.id AND e.stopped_at IS NULL
            WHERE v.definition IS NOT NULL
            """;

    private final Sql sql;
    private final Clock clock;
    private final NameCheck names;
    private final Replicated<Map<String, Live>> live;
    private volatile Map<String, Live> lastRead = Map.of();

    /** Blocks. */
    public ScenarioStore(Node node, Sql sql, Models models) {
        this.sql = sql;
        this.clock = node.clock();
        this.names = new NameCheck(models);
        this.live = new Replicated<>(node, "scenarios", this::readAll);
    }

    public static String requireName(String name) {
        if (!NAME.matcher(name).matches()) {
            throw Problem.invalid(
                    "name", "must be up to 64 letters, digits, _ and -, and start with a letter or a digit");
        }
        return name;
    }

    private Future<Map<String, Live>> readAll() {
        return sql.list(CURRENT, Tuple.tuple(), this::live)
                .map(all -> all.stream()
                        .collect(Collectors.toMap(one -> one.stored().name(), one -> one)))
                .onSuccess(byName -> lastRead = byName);
    }

    /** One that has not changed stays the same object, by which its cached lists know it. */
    private Live live(Row row) {
        Live known = lastRead.get(row.getString(1));
        int experimentId = row.getInteger(5);
        if (known != null && known.stored().version() == row.getInteger(2) && known.experimentId() == experimentId) {
            return known;
        }
        Stored stored = stored(row);
        Optional<Scenario.Trial> trial = stored.running()
                .map(split -> new Scenario.Trial(experimentId, variants(stored.json(), split), split::variantOf));
        return new Live(stored, experimentId, new Scenario(stored.id(), ScenarioReader.read(stored.json(), ""), trial));
    }

    private static Stored stored(Row row) {
        Optional<Split> running = Optional.ofNullable(row.getString(7))
                .map(text -> new Split(row.getString(6), Json.readOwn(text.getBytes(UTF_8), Split.Definition.class)));
        ObjectNode json = parse(row.getString(3));
        Instant updatedAt = row.getOffsetDateTime(4).toInstant();
        return new Stored(row.getInteger(0), row.getString(1), row.getInteger(2), json, updatedAt, running);
    }

    private static ObjectNode parse(String definition) {
        return Json.readOwn(definition.getBytes(UTF_8), ObjectNode.class);
    }

    /** Refuses variants that cannot work. */
    private static List<Scenario.Variant> variants(ObjectNode json, Split split) {
        List<Scenario.Variant> variants = new ArrayList<>();
        split.definition().variants().forEach((name, overrides) -> {
            ObjectNode overridden = ScenarioDefinition.overridden(json, overrides);
            variants.add(new Scenario.Variant(name, ScenarioReader.read(overridden, prefixOf(name))));
        });
        return variants;
    }

    private static String prefixOf(String variant) {
        return "variants." + variant + ".";
    }

    public Scenario named(String name) {
        return require(name).scenario();
    }

    private Live require(String name) {
        return Optional.ofNullable(live.get().get(name)).orElseThrow(() -> unknown(name));
    }

    public Stream<Scenario> all() {
        return live.get().values().stream().map(Live::scenario);
    }

    /** By name. */
    public List<InForce> inForce() {
        return new TreeMap<>(live.get())
                .values().stream()
                        .map(one -> new InForce(one.stored(), one.scenario().rules()))
                        .toList();
    }

    /** Also of a scenario that was deleted. */
    public Future<Integer> idOf(String name) {
        return sql.first("SELECT id FROM scenarios WHERE name = $1", Tuple.of(name), row -> row.getInteger(0))
                .map(id -> id.orElseThrow(() -> unknown(name)));
    }

    /** The deleted scenarios that have anything to report, each as it last was. */
    public Future<List<ObjectNode>> deleted() {
        return sql.list("""
                SELECT s.id, s.name, last.version, last.definition, last.changed_at, 0, NULL, NULL
                FROM scenarios s JOIN scenario_versions gone ON (gone.scenario_id, gone.version) = (s.id, s.version)
                    JOIN scenario_versions last ON (last.scenario_id, last.version) = (s.id, s.version - 1)
                WHERE gone.definition IS NULL AND (EXISTS (SELECT FROM list_counts WHERE scenario_id = s.id)
                                                   OR EXISTS (SELECT FROM report_positions WHERE scenario_id = s.id))
                ORDER BY s.name
                """, Tuple.tuple(), row -> stored(row).shown());
    }

    public ObjectNode get(String name) {
        return require(name).stored().shown();
    }

    public List<ObjectNode> list() {
        return new TreeMap<>(live.get())
                .values().stream().map(one -> one.stored().shown()).toList();
    }

    /** Sending what is stored makes no new version. The version that is expected is 0 for none. */
    public Future<ObjectNode> put(String name, ObjectNode given, Optional<Integer> expectedVersion, String actor) {
        requireName(name);
        ObjectNode json = ScenarioDefinition.bare(given);
        if (!live.get().containsKey(name) && live.get().size() >= MAX_SCENARIOS) {
            throw Problem.invalid("name", "is one scenario too many; " + MAX_SCENARIOS + " may be stored");
        }
        return check(json)
                .compose(rules -> change(all -> find(all, name).compose(stored -> {
                    int version = stored.map(Stored::version).orElse(0);
                    requireVersion(version, expectedVersion);
                    stored.flatMap(Stored::running).ifPresent(split -> variants(json, split));
                    return stored.filter(same -> same.json().equals(json)).isPresent()
                            ? Future.succeededFuture(version)
                            : save(all, name, json, actor, null);
                })))
                .map(version -> shown(name, version, json));
    }

    public static void requireVersion(int version, Optional<Integer> expected) {
        if (expected.orElse(version) != version) {
            throw new Problem(
                    409, "version_conflict", "the scenario was changed meanwhile, and is at version " + version);
        }
    }

    /** Refuses what {@link #put} would, and stores nothing. */
    public Future<ObjectNode> tryOut(String name, ObjectNode given) {
        requireName(name);
        ObjectNode json = ScenarioDefinition.bare(given);
        Optional<Stored> present = Optional.ofNullable(live.get().get(name)).map(Live::stored);
        return check(json).map(rules -> {
            present.flatMap(Stored::running).ifPresent(split -> variants(json, split));
            return shown(name, present.map(Stored::version).orElse(0), json);
        });
    }

    private ObjectNode shown(String name, int version, ObjectNode json) {
        Live known = live.get().get(name);
        Instant updatedAt = known == null ? clock.instant() : known.stored().updatedAt();
        return new Stored(0, name, version, json, updatedAt, Optional.empty()).shown();
    }

    public Future<Void> delete(String name, String actor) {
        return change(all -> find(all, name).compose(stored -> {
            stored.orElseThrow(() -> unknown(name)).requireNoExperiment();
            return save(all, name, null, actor, null).mapEmpty();
        }));
    }

    /** Newest first; also of a scenario that was deleted. */
    public Future<List<Version>> versions(String name, int before, int limit) {
        return sql.list(
                        """
                        SELECT v.version, changed_by, changed_at, note, definition
                        FROM scenarios s JOIN scenario_versions v ON v.scenario_id = s.id
                        WHERE name = $1 AND v.version < $2 ORDER BY v.version DESC LIMIT $3
                        """,
                        Tuple.of(name, before, limit),
                        row -> new Version(
                                row.getInteger(0),
                                row.getString(1),
                                row.getOffsetDateTime(2).toInstant(),
                                row.getString(3),
                                row.getString(4) == null ? null : parse(row.getString(4))))
                .compose(found -> found.isEmpty() ? Future.failedFuture(unknown(name)) : Future.succeededFuture(found));
    }

    /** A scenario that is not stored. */
    public Future<Scenario> preview(ObjectNode given) {
        return check(ScenarioDefinition.bare(given)).map(Scenario::preview);
    }

    /** The same, with the boosts that are in force at that time. */
    public Future<Scenario> previewAt(ObjectNode given, Instant time) {
        return check(ScenarioDefinition.bare(given)).map(rules -> Scenario.preview(withBoostsAt(rules, time)));
    }

    /** Settles the boosts' dates here, so that no list has to ask which time it is for. */
    private static Rules withBoostsAt(Rules rules, Instant time) {
        Rules.Placement placement = rules.placement();
        List<Rules.Boost> boosts = placement.boosts().stream()
                .filter(boost -> boost.appliesAt(time))
                .map(boost -> new Rules.Boost(boost.label(), boost.filter(), boost.factor(), Instant.MIN, Instant.MAX))
                .toList();
        return new Rules(
                rules.source(),
                rules.limit(),
                rules.profile(),
                rules.attributes(),
                rules.restrictions(),
                rules.onePerGroup(),
                rules.diversity(),
                new Rules.Placement(boosts, placement.pins(), placement.quotas(), placement.explore()));
    }

    private Future<Rules> check(ObjectNode json) {
        Rules rules = ScenarioReader.read(json, "");
        return names.check(sql, rules, "").map(rules);
    }

    /** Refuses variants that cannot work on this scenario. */
    public Future<Void> check(Sql transaction, Stored scenario, Split split) {
        return InTurn.run(
                variants(scenario.json(), split),
                variant -> names.check(transaction, variant.rules(), prefixOf(variant.name())));
    }

    /** Runs a change to scenarios or experiments, one at a time, and puts it in force. */
    public <T> Future<T> change(Function<Sql, Future<T>> work) {
        return live.after(sql.transaction(all ->
                all.run("LOCK TABLE scenarios IN EXCLUSIVE MODE", Tuple.tuple()).compose(locked -> work.apply(all))));
    }

    public Future<Optional<Stored>> find(Sql transaction, String name) {
        return transaction.first(CURRENT + "AND s.name = $1", Tuple.of(name), ScenarioStore::stored);
    }

    /** Stores what a variant has made of the scenario. Refuses it if another experiment's variants would then not work. */
    public Future<Integer> override(Sql transaction, Stored scenario, ObjectNode json, String actor, String note) {
        scenario.running().ifPresent(split -> variants(json, split));
        return save(transaction, scenario.name(), json, actor, note);
    }

    private Future<Integer> save(
            Sql transaction, String name, @Nullable ObjectNode json, String actor, @Nullable String note) {
        OffsetDateTime now = clock.instant().truncatedTo(ChronoUnit.MILLIS).atOffset(ZoneOffset.UTC);
        return transaction
                .first(
                        """
                        WITH saved AS (
                            INSERT INTO scenarios AS stored (name, version) VALUES ($1, 1)
                            ON CONFLICT (name) DO UPDATE SET version = stored.version + 1 RETURNING id, version)
                        INSERT INTO scenario_versions SELECT id, version, $2, $3, $4, $5 FROM saved RETURNING version
                        """,
                        Tuple.of(name, json == null ? null : Json.writeString(json), actor, now, note),
                        row -> row.getInteger(0))
                .map(Optional::orElseThrow);
    }

    public static Problem unknown(String name) {
        return Problem.notFound("unknown_scenario", "there is no scenario " + Text.quote(name));
    }
}
