package dev.kindred.recommender.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.async.InTurn;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Starts, stops and judges experiments. A change is in force on every instance when it completes. */
@Internal
public final class Experiments {

    private static final int MAX_EXPERIMENTS = 200;
    private static final String SELECT =
            "SELECT id, name, definition, started_at, stopped_at, promoted FROM experiments ";

    /** Stored beside an experiment's own fields. Release 1.1 stored no version. */
    private record Start(@Nullable Integer scenarioVersion) {}

    record Stored(
            int id,
            String name,
            Experiment experiment,
            @Nullable Integer scenarioVersion,
            Instant startedAt,
            @Nullable Instant stoppedAt,
            @Nullable String promoted) {}

    private record Outcomes(long users, Buffer positive) {
        Analysis.Arm arm(double share) {
            double[] values = new double[positive.length() / Double.BYTES];
            Arrays.setAll(values, user -> positive.getDouble(user * Double.BYTES));
            return new Analysis.Arm(share, users, values);
        }
    }

    private final Vertx vertx;
    private final Sql sql;
    private final ScenarioStore scenarios;
    private final Supplier<AttributeSettings> attributes;
    private final Changes changes;
    private final Clock clock;

    public Experiments(
            Vertx vertx,
            Sql sql,
            ScenarioStore scenarios,
            Supplier<AttributeSettings> attributes,
            Changes changes,
            Clock clock) {
        this.vertx = vertx;
        this.sql = sql;
        this.scenarios = scenarios;
        this.attributes = attributes;
        this.changes = changes;
        this.clock = clock;
    }

    public Future<ExperimentReport> get(String name) {
        return changes.flush().compose(flushed -> require(sql, name)).compose(this::report);
    }

    /** Newest first, one after the other, since each reads all of its users. */
    public Future<List<ExperimentReport>> list() {
        return sql.list(SELECT + "ORDER BY id DESC", Tuple.tuple(), Experiments::stored)
                .compose(all -> InTurn.map(all, this::report));
    }

    /** One that has no users yet is replaced. */
    public Future<ExperimentReport> put(String name, Experiment experiment) {
        return startUnlessTaken(
                name,
                experiment,
                (all, stored) -> stored.experiment().equals(experiment)
                        ? Future.succeededFuture()
                        : dropUnused(all, stored).compose(dropped -> start(all, name, experiment)));
    }

    /** Replaces none. While the very same one runs, that is the answer, so a request whose answer was lost can be repeated. */
    public Future<ExperimentReport> create(String name, Experiment experiment) {
        return startUnlessTaken(
                name,
                experiment,
                (all, stored) ->
                        stored.stoppedAt() == null && stored.experiment().equals(experiment)
                                ? Future.succeededFuture()
                                : Future.failedFuture(
                                        new Problem(409, "experiment_exists", "name is taken by another experiment")));
    }

    private Future<ExperimentReport> startUnlessTaken(
            String name, Experiment experiment, BiFunction<Sql, Stored, Future<Void>> ifTaken) {
        ScenarioStore.requireName(name);
        experiment.check();
        return changes.flush()
                .compose(flushed -> scenarios.change(all -> find(all, name)
                        .compose(stored -> stored.map(taken -> ifTaken.apply(all, taken))
                                .orElseGet(() -> start(all, name, experiment)))))
                .compose(started -> get(name));
    }

    private static Future<Void> dropUnused(Sql transaction, Stored stored) {
        return holdCredits(transaction)
                .compose(held -> transaction.run(
                        "DELETE FROM experiments WHERE id = $1 AND NOT EXISTS (SELECT FROM experiment_users WHERE experiment_id = $1)",
                        Tuple.of(stored.id())))
                .compose(
                        deleted -> deleted.rowCount() == 1
                                ? Future.succeededFuture()
                                : Future.failedFuture(
                                        new Problem(
                                                409,
                                                "experiment_has_results",
                                                "this experiment has users, and a change would mix two tests; use another name, or delete it first")));
    }

    private Future<Void> start(Sql transaction, String name, Experiment experiment) {
        return scenarios.find(transaction, experiment.scenario()).compose(found -> {
            ScenarioStore.Stored scenario = found.orElseThrow(
                    () -> Problem.invalid("scenario", "names no scenario: " + Text.quote(experiment.scenario())));
            scenario.requireNoExperiment();
            return scenarios
                    .check(transaction, scenario, experiment.split(name))
                    .compose(checked -> transaction.run(
                            """
                            INSERT INTO experiments (name, scenario_id, metric, definition, started_at)
                            SELECT $1, $2, $3, $4, $5 WHERE (SELECT count(*) FROM experiments) < $6
                            """,
                            Tuple.of(
                                    name,
                                    scenario.id(),
                                    experiment.metric().label(),
                                    definition(experiment, scenario.version()),
                                    now(),
                                    MAX_EXPERIMENTS)))
                    .compose(added -> added.rowCount() == 1
                            ? Future.succeededFuture()
                            : Future.failedFuture(Problem.invalid(
                                    "name", "is one experiment too many; delete one of the " + MAX_EXPERIMENTS)));
        });
    }

    private static String definition(Experiment experiment, int scenarioVersion) {
        return Json.writeString(
                Json.readOwn(Json.write(experiment), ObjectNode.class).put("scenario_version", scenarioVersion));
    }

    /** By its version or, where that is not stored, by the time. */
    private static Future<ObjectNode> scenarioAtStart(Sql transaction, Stored stored) {
        return transaction
                .first(
                        """
                        SELECT v.definition FROM experiments e JOIN scenario_versions v USING (scenario_id)
                        WHERE e.id = $1 AND v.definition IS NOT NULL AND version = coalesce($2, version)
                        ORDER BY changed_at <= started_at DESC, CASE WHEN changed_at <= started_at THEN -version ELSE version END LIMIT 1
                        """,
                        Tuple.of(stored.id(), stored.scenarioVersion()),
                        row -> Json.readOwn(row.getString(0).getBytes(UTF_8), ObjectNode.class))
                .map(found -> found.orElseThrow(() -> unknown(stored.name())));
    }

    public Future<ExperimentReport> stop(String name) {
        return scenarios.change(all -> stop(all, name, null)).compose(stopped -> get(name));
    }

    /**
     * @param chosen the winner if empty
     * @param version the one that the scenario must be at
     */
    public Future<ExperimentReport> promote(
            String name, Optional<String> chosen, Optional<Integer> version, String actor) {
        return variantOf(name, chosen)
                .compose(variant -> scenarios.change(
                        all -> require(all, name).compose(stored -> promote(all, stored, variant, version, actor))))
                .compose(promoted -> get(name));
    }

    /** What {@link #promote} would do. It changes nothing. */
    public Future<PromotionPlan> plan(String name, Optional<String> chosen, Optional<Integer> version) {
        return variantOf(name, chosen)
                .compose(variant -> require(sql, name)
                        .compose(stored -> scenarioOf(sql, stored, variant, version)
                                .compose(scenario -> plan(sql, stored, variant, scenario))))
                .recover(Experiments::clash);
    }

    private Future<String> variantOf(String name, Optional<String> chosen) {
        return get(name).map(report -> chosen.orElseGet(() -> winnerOf(report)));
    }

    private static String winnerOf(ExperimentReport report) {
        if (report.winner() == null) {
            throw new Problem(409, "no_winner", "no variant has won; name one with variant=NAME");
        }
        return report.winner();
    }

    private Future<Integer> promote(
            Sql transaction, Stored stored, String variant, Optional<Integer> version, String actor) {
        if (variant.equals(stored.promoted())) {
            return Future.succeededFuture();
        }
        String note = "the variant " + variant + " of the experiment " + stored.name();
        // Stopped first, so that the scenario is read without this experiment. A refusal rolls that back.
        return stop(transaction, stored.name(), variant)
                .compose(stopped -> scenarioOf(transaction, stored, variant, version))
                .compose(scenario -> plan(transaction, stored, variant, scenario)
                        .compose(plan -> scenarios.override(transaction, scenario, plan.after(), actor, note)))
                .recover(Experiments::clash);
    }

    /** Refuses a variant that may not be promoted. */
    private Future<ScenarioStore.Stored> scenarioOf(
            Sql transaction, Stored stored, String variant, Optional<Integer> version) {
        Experiment experiment = stored.experiment();
        if (!experiment.variants().containsKey(variant)) {
            throw Problem.invalid(
                    "variant",
                    "must be one of: " + String.join(", ", experiment.variants().keySet()));
        }
        if (stored.promoted() != null) {
            throw new Problem(
                    409,
                    "already_promoted",
                    Text.quote(stored.promoted()) + " is the scenario now; restore an earlier version instead");
        }
        return scenarios.find(transaction, experiment.scenario()).map(found -> {
            ScenarioStore.Stored scenario = found.orElseThrow(() -> ScenarioStore.unknown(experiment.scenario()));
            ScenarioStore.requireVersion(scenario.version(), version);
            return scenario;
        });
    }

    private static Future<PromotionPlan> plan(
            Sql transaction, Stored stored, String variant, ScenarioStore.Stored scenario) {
        ObjectNode overrides = requireNonNull(stored.experiment().variants().get(variant));
        return scenarioAtStart(transaction, stored).map(base -> PromotionPlan.of(variant, overrides, base, scenario));
    }

    private static <T> Future<T> clash(Throwable failure) {
        return Future.failedFuture(
                failure instanceof Problem clash && clash.code().equals("invalid_scenario")
                        ? new Problem(
                                400,
                                "invalid_scenario",
                                "the variant does not go with what the scenario has gained since, so change the scenario first. Together, "
                                        + clash.detail())
                        : failure);
    }

    private Future<?> stop(Sql transaction, String name, @Nullable String promoted) {
        return transaction.run(
                "UPDATE experiments SET stopped_at = coalesce(stopped_at, $2), promoted = coalesce($3, promoted) WHERE name = $1",
                Tuple.of(name, now(), promoted));
    }

    public Future<Void> delete(String name) {
        return scenarios
                .change(all -> holdCredits(all)
                        .compose(held -> require(all, name))
                        .compose(stored -> all.run("DELETE FROM experiments WHERE id = $1", Tuple.of(stored.id()))))
                .mapEmpty();
    }

    /** A merge locks an experiment's users and then the experiment, and a delete does so the other way round. */
    private static Future<?> holdCredits(Sql transaction) {
        return transaction.run("SELECT pg_advisory_xact_lock(credits_lock())", Tuple.tuple());
    }

    private Future<ExperimentReport> report(Stored stored) {
        return warnings(stored)
                .compose(warnings -> judgement(stored).map(judged -> ExperimentReport.of(stored, judged, warnings)));
    }

    private Future<List<String>> warnings(Stored stored) {
        Optional<Scenario> running = scenarios
                .all()
                .filter(scenario -> scenario.trial()
                        .filter(trial -> trial.id() == stored.id())
                        .isPresent())
                .findFirst();
        if (running.isEmpty()) {
            return Future.succeededFuture(List.of());
        }
        ObjectNode current = scenarios.get(stored.experiment().scenario());
        return scenarioAtStart(sql, stored)
                .map(base -> VariantWarnings.of(stored.experiment(), running.get(), base, current, attributes.get()));
    }

    /** The outcomes come as bytes, and are read and judged off the event loop: there may be millions. */
    private Future<Analysis.Judgement> judgement(Stored stored) {
        return sql.list(
                        """
                        SELECT count(outcome), coalesce(string_agg(float8send(outcome), '') FILTER (WHERE outcome > 0), '')
                        FROM generate_series(0, $2 - 1) number LEFT JOIN experiment_users ON (experiment_id, variant) = ($1, number)
                        GROUP BY number ORDER BY number
                        """,
                        Tuple.of(stored.id(), stored.experiment().variants().size()),
                        row -> new Outcomes(row.getLong(0), row.getBuffer(1)))
                .compose(variants -> vertx.executeBlocking(() -> judge(stored, variants), false));
    }

    private static Analysis.Judgement judge(Stored stored, List<Outcomes> variants) {
        double[] shares = stored.experiment().split(stored.name()).shares();
        List<Analysis.Arm> arms = IntStream.range(0, shares.length)
                .mapToObj(variant -> variants.get(variant).arm(shares[variant]))
                .toList();
        return Analysis.judge(arms, stored.experiment().control());
    }

    private static Future<Stored> require(Sql sql, String name) {
        return find(sql, name).map(found -> found.orElseThrow(() -> unknown(name)));
    }

    private static Problem unknown(String name) {
        return Problem.notFound("unknown_experiment", "there is no experiment " + Text.quote(name));
    }

    private static Future<Optional<Stored>> find(Sql sql, String name) {
        return sql.first(SELECT + "WHERE name = $1", Tuple.of(name), Experiments::stored);
    }

    private static Stored stored(Row row) {
        byte[] definition = row.getString(2).getBytes(UTF_8);
        OffsetDateTime stopped = row.getOffsetDateTime(4);
        return new Stored(
                row.getInteger(0),
                row.getString(1),
                Json.readOwn(definition, Experiment.class),
                Json.readOwn(definition, Start.class).scenarioVersion(),
                row.getOffsetDateTime(3).toInstant(),
                stopped == null ? null : stopped.toInstant(),
                row.getString(5));
    }

    private OffsetDateTime now() {
        return clock.instant().atOffset(ZoneOffset.UTC);
    }
}
