package dev.kindred.recommender.experiment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.shared.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** What keeps a running experiment from testing what its author may think that it tests. */
final class VariantWarnings {
    private static final String LEFT_OUT = " gets the scenario's own list, and takes no part in the experiment.";

    private VariantWarnings() {}

    /** @param base the scenario when the experiment began */
    static List<String> of(
            Experiment experiment, Scenario scenario, ObjectNode base, ObjectNode current, AttributeSettings settings) {
        List<String> warnings = new ArrayList<>();
        Rules own = scenario.rules();
        List<Scenario.Variant> variants = scenario.trial().orElseThrow().variants();
        for (Scenario.Variant variant : variants) {
            String subject = '"' + variant.name() + "\" ";
            variants.stream()
                    .takeWhile(earlier -> !earlier.name().equals(variant.name()))
                    .filter(earlier -> earlier.rules().equals(variant.rules()))
                    .findFirst()
                    .ifPresent(twin -> warnings.add(subject + "has the same settings as \"" + twin.name()
                            + "\", so any difference between them is chance."));
            if (variant.rules().needsItem() && !own.needsItem()) {
                warnings.add(subject + "needs an item, and the scenario does not. A request without one" + LEFT_OUT);
            }
            beyond(own, variant.rules(), FilterTemplate::requiredParameters)
                    .forEach(parameter -> warnings.add(subject + "needs the parameter " + parameter
                            + ", and the scenario does not. A request without it" + LEFT_OUT));
            beyond(own, variant.rules(), FilterTemplate::probedAttributes)
                    .filter(attribute -> !settings.isVisible(attribute, Visibility.PUBLIC))
                    .forEach(attribute -> warnings.add(subject + "compares a parameter with " + Text.quote(attribute)
                            + ", which is not public. A caller who may not see it" + LEFT_OUT));
            ObjectNode overrides = requireNonNull(experiment.variants().get(variant.name()));
            Promotion.overtaken(overrides, base, current)
                    .forEach(field -> warnings.add(subject + "runs without the change to the scenario's "
                            + field.replace('_', ' ') + " that was made since the experiment began."));
        }
        return warnings;
    }

    private static Stream<String> beyond(Rules own, Rules variant, Function<FilterTemplate, Stream<String>> names) {
        List<String> known = own.openFilters().flatMap(names).toList();
        return variant.openFilters()
                .flatMap(names)
                .filter(name -> !known.contains(name))
                .distinct();
    }
}
