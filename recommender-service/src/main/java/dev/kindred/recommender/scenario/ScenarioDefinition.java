package dev.kindred.recommender.scenario;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.shared.json.Id;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A scenario as it is written. What is null has its default; {@link Rules} is what it means. */
record ScenarioDefinition(
        @Nullable String description,
        @Nullable Source source,
        @Nullable Integer limit,
        @Nullable Profile profile,
        @Nullable ObjectNode filter,
        @Nullable List<String> attributes,
        @Nullable Boolean onePerGroup,
        @Nullable Boolean fill,
        @Nullable Boolean complements,
        @Nullable Boolean due,
        @Nullable Double diversity,
        @Nullable Map<String, String> excludeEvents,
        @Nullable List<Boost> boosts,
        @Nullable List<Pin> pins,
        @Nullable List<Quota> quotas,
        @Nullable Rotation rotation,
        @Nullable Double explore) {

    record Boost(
            ObjectNode filter,
            Double factor,
            @Nullable Instant from,
            @Nullable Instant until) {}

    record Pin(@Id String itemId, Integer position) {}

    record Quota(
            @Nullable ObjectNode filter,
            @Nullable String attribute,
            @Nullable Integer atLeast,
            @Nullable Integer atMost) {}

    record Rotation(Integer afterImpressions, String within) {}

    /** Without what a response adds to it, so that one can be sent back, and without fields that are null. */
    static ObjectNode bare(ObjectNode json) {
        ObjectNode bare = json.deepCopy().remove(List.of("name", "version", "updated_at"));
        bare.properties().removeIf(field -> field.getValue().isNull());
        return bare;
    }

    /** With some of its fields replaced. A null removes one. */
    static ObjectNode overridden(ObjectNode json, ObjectNode overrides) {
        return bare(json.deepCopy().setAll(overrides));
    }
}
