package dev.kindred.recommender.scenario;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns a scenario into its rules, or refuses it with every field that cannot work. */
final class ScenarioReader {

    private static final int DEFAULT_LIMIT = 10;
    private static final int MAX_LIMIT = 1_000;
    private static final int MAX_RULES = 20;
    private static final int MAX_NAMED = 100;
    private static final int MAX_POSITION = 10_000;
    private static final int MAX_DESCRIPTION = 1_000;
    private static final double MAX_FACTOR = 1e6;
    private static final double MAX_EXPLORE = 0.5;

    private final Faults faults;

    private ScenarioReader(String prefix) {
        faults = new Faults(prefix);
    }

    /** @param prefix of the fields' names in a refusal */
    static Rules read(ObjectNode json, String prefix) {
        ScenarioDefinition scenario;
        try {
            scenario = Json.read(json.toString(), ScenarioDefinition.class);
        } catch (Problem refusal) {
            throw prefix.isEmpty()
                    ? refusal
                    : new Problem(
                            refusal.status(),
                            refusal.code(),
                            "in " + prefix.replaceAll("\\.$", ": ") + refusal.detail());
        }
        return new ScenarioReader(prefix).rules(scenario);
    }

    private Rules rules(ScenarioDefinition given) {
        int limit = requireNonNullElse(given.limit(), DEFAULT_LIMIT);
        double diversity = requireNonNullElse(given.diversity(), 0.0);
        double explore = requireNonNullElse(given.explore(), 0.0);
        faults.require(limit >= 1 && limit <= MAX_LIMIT, "limit", "must be from 1 to 1,000");
        faults.require(diversity >= 0 && diversity <= 1, "diversity", "must be from 0 to 1");
        faults.require(explore >= 0 && explore <= MAX_EXPLORE, "explore", "must be from 0 to 0.5");
        faults.require(
                requireNonNullElse(given.description(), "").length() <= MAX_DESCRIPTION,
                "description",
                "is longer than 1,000 characters");
        Optional<FilterTemplate> filter = filter("filter", given.filter());
        Optional<List<String>> attributes =
                Optional.ofNullable(given.attributes()).map(names -> entries("attributes", names, MAX_NAMED));
        Optional<Map<String, Duration>> exclusions =
                Optional.ofNullable(given.excludeEvents()).map(this::exclusions);
        Rules.Placement placement = new Rules.Placement(
                boosts(entries("boosts", given.boosts(), MAX_RULES)),
                pins(entries("pins", given.pins(), MAX_NAMED)),
                quotas(entries("quotas", given.quotas(), MAX_RULES), limit),
                explore);
        Optional<Rules.Rotation> rotation =
                Optional.ofNullable(given.rotation()).map(this::rotation);
        Set<Rules.Demand> demands = demands(given);
        faults.refuseIfAny();
        return new Rules(
                requireNonNullElse(given.source(), Source.FOR_YOU),
                limit,
                requireNonNullElse(given.profile(), Profile.DEFAULT),
                attributes,
                new Rules.Restrictions(
                        filter, Set.of(), Set.of(), Set.of(), Rules.Scope.UNSEEN, exclusions, rotation, demands),
                Boolean.TRUE.equals(given.onePerGroup()),
                diversity,
                placement);
    }

    private Set<Rules.Demand> demands(ScenarioDefinition given) {
        Set<Rules.Demand> demands = EnumSet.noneOf(Rules.Demand.class);
        if (Boolean.FALSE.equals(given.fill())) {
            demands.add(Rules.Demand.SUPPORT);
        }
        if (Boolean.TRUE.equals(given.due())) {
            faults.require(given.source() == Source.AGAIN, "due", "needs the source again");
            demands.add(Rules.Demand.DUE);
        }
        if (Boolean.TRUE.equals(given.complements())) {
            faults.require(given.source() == Source.TOGETHER, "complements", "needs the source together");
            demands.add(Rules.Demand.COMPLEMENT);
        }
        return demands;
    }

    private <T> List<T> entries(String field, @Nullable List<T> given, int most) {
        if (given != null && (given.size() > most || given.stream().anyMatch(Objects::isNull))) {
            faults.add(field, "must have at most " + most + " entries, none of them null");
            return List.of();
        }
        return requireNonNullElse(given, List.of());
    }

    private Optional<FilterTemplate> filter(String field, @Nullable ObjectNode json) {
        try {
            return Optional.ofNullable(json).map(FilterTemplate::read);
        } catch (Problem | IllegalArgumentException refusal) {
            faults.add(field, String.valueOf(refusal.getMessage()).replaceFirst("^filter ", ""));
            return Optional.empty();
        }
    }

    private Map<String, Duration> exclusions(Map<String, String> given) {
        Map<String, Duration> ages = new LinkedHashMap<>();
        given.forEach((type, age) -> ages.put(type, age("exclude_events." + Text.printable(type), age)));
        return ages;
    }

    /** A bare number would be seconds, which nobody means here. */
    private Duration age(String field, @Nullable String text) {
        try {
            Values.require(text != null && !text.matches("\\d+"), "");
            return "forever".equals(text) ? Rules.FOREVER : Values.positiveDuration(requireNonNull(text));
        } catch (IllegalArgumentException e) {
            faults.add(field, "must be forever, or an age such as 30d, 12h or 20m");
            return Rules.FOREVER;
        }
    }

    private List<Rules.Boost> boosts(List<ScenarioDefinition.Boost> given) {
        List<Rules.Boost> boosts = new ArrayList<>();
        for (int i = 0; i < given.size(); i++) {
            String label = "boosts[" + i + "]";
            ScenarioDefinition.Boost boost = given.get(i);
            Instant from = requireNonNullElse(boost.from(), Instant.MIN);
            Instant until = requireNonNullElse(boost.until(), Instant.MAX);
            faults.require(
                    boost.factor() > 0 && boost.factor() <= MAX_FACTOR,
                    label + ".factor",
                    "must be above 0 and at most 1,000,000");
            faults.require(from.isBefore(until), label + ".until", "must be later than from");
            filter(label + ".filter", boost.filter())
                    .ifPresent(filter -> boosts.add(new Rules.Boost(label, filter, boost.factor(), from, until)));
        }
        return boosts;
    }

    private List<Rules.Pin> pins(List<ScenarioDefinition.Pin> given) {
        List<Rules.Pin> pins = new ArrayList<>();
        Map<Integer, Integer> byPosition = new HashMap<>();
        Map<String, Integer> byItem = new HashMap<>();
        for (int i = 0; i < given.size(); i++) {
            String label = "pins[" + i + "]";
            int position = given.get(i).position();
            Integer samePlace = byPosition.putIfAbsent(position, i);
            Integer sameItem = byItem.putIfAbsent(given.get(i).itemId(), i);
            faults.require(position >= 1 && position <= MAX_POSITION, label + ".position", "must be from 1 to 10,000");
            faults.require(
                    samePlace == null,
                    label + ".position",
                    "is " + position + ", which pins[" + samePlace + "] has too");
            faults.require(sameItem == null, label + ".item_id", "is pinned by pins[" + sameItem + "] too");
            pins.add(new Rules.Pin(label, given.get(i).itemId(), position));
        }
        return pins;
    }

    private List<Rules.Quota> quotas(List<ScenarioDefinition.Quota> given, int limit) {
        List<Rules.Quota> quotas = new ArrayList<>();
        long reserved = 0;
        for (int i = 0; i < given.size(); i++) {
            String label = "quotas[" + i + "]";
            ScenarioDefinition.Quota quota = given.get(i);
            int atLeast = requireNonNullElse(quota.atLeast(), 0);
            int atMost = requireNonNullElse(quota.atMost(), Integer.MAX_VALUE);
            reserved += atLeast;
            faults.require(
                    (quota.filter() == null) != (quota.attribute() == null),
                    label,
                    "must have either a filter or an attribute");
            faults.require(quota.atLeast() != null || quota.atMost() != null, label, "must have at_least or at_most");
            faults.require(
                    quota.atLeast() == null || quota.attribute() == null,
                    label + ".at_least",
                    "goes with a filter, not with an attribute");
            faults.require(quota.atLeast() == null || atLeast >= 1, label + ".at_least", "must be 1 or more");
            faults.require(
                    atMost >= 1,
                    label + ".at_most",
                    "must be 1 or more; the scenario's filter keeps items out altogether");
            faults.require(atMost < 1 || atLeast <= atMost, label + ".at_least", "is more than its at_most");
            faults.require(
                    atLeast < 1 || reserved <= limit,
                    label + ".at_least",
                    "brings the places that quotas take to " + reserved + ", but the limit is " + limit);
            quotas.add(new Rules.Quota(
                    label,
                    filter(label + ".filter", quota.filter()),
                    Optional.ofNullable(quota.attribute()).map(name -> name.replaceFirst("^attributes__", "")),
                    atLeast,
                    atMost));
        }
        return quotas;
    }

    private Rules.Rotation rotation(ScenarioDefinition.Rotation given) {
        faults.require(given.afterImpressions() >= 1, "rotation.after_impressions", "must be 1 or more");
        return new Rules.Rotation(given.afterImpressions(), age("rotation.within", given.within()));
    }
}
