package dev.kindred.recommender.experiment;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.shared.Internal;

/**
 * What promoting a variant would do to its scenario's settings.
 *
 * @param version the scenario's, which {@code before} shows
 * @param keepingEdits as {@code after}, but with every edit since the experiment began left in place
 */
@Internal
public record PromotionPlan(String variant, int version, ObjectNode before, ObjectNode after, ObjectNode keepingEdits) {

    /** @param base the scenario when the experiment began */
    static PromotionPlan of(String variant, ObjectNode overrides, ObjectNode base, ScenarioStore.Stored scenario) {
        ObjectNode current = scenario.json();
        ObjectNode keeping = current.deepCopy().setAll(Promotion.keepingEdits(overrides, base, current));
        keeping.properties().removeIf(field -> field.getValue().isNull());
        ObjectNode after = scenario.overridden(Promotion.overrides(overrides, base, current));
        return new PromotionPlan(variant, scenario.version(), current, after, keeping);
    }
}
