package dev.kindred.recommender.recommend.write;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.attribute.AttributeRole;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.catalog.filter.Numeral;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.ItemJson;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.shared.Internal;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The attributes that a caller gets with each entry.
 *
 * @param roles the names of those that draw a card, if they were asked for as such
 * @param duringSale the regular price's name, if only the card asks for it
 */
@Internal
public record ShownAttributes(Optional<List<String>> names, Optional<Roles> roles, Optional<String> duringSale) {
    /** Stands for the attributes of {@link Roles}, whatever the catalogue calls them. */
    private static final String CARD = "@card";

    private static final ShownAttributes NONE =
            new ShownAttributes(Optional.empty(), Optional.empty(), Optional.empty());

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Roles(
            @Nullable String price,
            @Nullable String image,
            @Nullable String url,
            @Nullable String currency,
            @Nullable String regularPrice) {
        Stream<String> names() {
            return Stream.of(price, image, url, currency, regularPrice).filter(Objects::nonNull);
        }
    }

    public static ShownAttributes of(Inputs inputs) {
        Query query = inputs.query();
        return of(inputs.rules().attributes(), query.attributes(), inputs.attributes(), query.clearance());
    }

    public static ShownAttributes of(
            Optional<List<String>> own,
            Optional<List<String>> asked,
            AttributeSettings settings,
            Visibility clearance) {
        if (own.isEmpty() && asked.isEmpty()) {
            return NONE;
        }
        Predicate<String> visible = name -> settings.isVisible(name, clearance);
        Function<AttributeRole, Optional<String>> having =
                role -> settings.named(role).stream().filter(visible).findFirst();
        Optional<Roles> roles = asked.filter(names -> names.contains(CARD))
                .map(names -> new Roles(
                        having.apply(AttributeRole.PRICE).orElse(null),
                        having.apply(AttributeRole.IMAGE).orElse(null),
                        having.apply(AttributeRole.URL).orElse(null),
                        having.apply(AttributeRole.CURRENCY).orElse(null),
                        having.apply(AttributeRole.REGULAR_PRICE).orElse(null)));
        List<String> named = Stream.concat(own.stream(), asked.stream())
                .flatMap(List::stream)
                .filter(visible)
                .toList();
        List<String> all = Stream.concat(named.stream(), roles.stream().flatMap(Roles::names))
                .distinct()
                .toList();
        return new ShownAttributes(
                Optional.of(all), roles, roles.map(Roles::regularPrice).filter(name -> !named.contains(name)));
    }

    /** Gives the JSON of an item's attributes, without all others. */
    public Function<ItemJson, byte[]> selection() {
        List<String> shown = names.orElse(List.of());
        List<FieldPath> all = shown.stream().map(FieldPath::ofAttribute).toList();
        if (duringSale.isEmpty()) {
            return item -> item.select(all);
        }
        List<FieldPath> usual = new ArrayList<>(all);
        FieldPath regular = usual.remove(shown.indexOf(duringSale.get()));
        Optional<FieldPath> price = roles.map(Roles::price).map(FieldPath::ofAttribute);
        return item -> item.select(price.isPresent() && isReduced(item, price.get(), regular) ? all : usual);
    }

    private static boolean isReduced(ItemJson item, FieldPath price, FieldPath regular) {
        return amount(item.value(regular))
                .flatMap(higher -> amount(item.value(price)).filter(lower -> lower.compareTo(higher) < 0))
                .isPresent();
    }

    private static Optional<BigDecimal> amount(JsonNode value) {
        return value.isNumber() ? Optional.of(value.decimalValue()) : Numeral.read(value.asText());
    }
}
