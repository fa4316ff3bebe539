package dev.kindred.recommender.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterPlan;
import dev.kindred.recommender.catalog.filter.IndexedField;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValueIndexesTest {
    private static final IndexedField BRAND = attribute("brand");

    private static IndexedField attribute(String name) {
        return new IndexedField(List.of("attributes", name), false);
    }

    private static Item item(int number, int values) {
        ObjectNode attributes = JsonNodeFactory.instance.objectNode().put("brand", "b");
        ArrayNode codes = attributes.putArray("codes");
        IntStream.range(0, values).forEach(value -> codes.add(number + "-" + value));
        return new Item("i" + number, null, List.of(), List.of(), attributes, false);
    }

    @Test
    void aFieldThatOutgrowsItsRoomLosesItsIndexAndNoOtherDoes() {
        SmallShop shop = new SmallShop(number -> item(number, 1), 100_000);
        ValueIndexes indexes = shop.catalog().indexes();
        indexes.prepare(BRAND);
        indexes.prepare(attribute("codes"));
        assertThat(indexes.covers(attribute("codes"))).isTrue();

        shop.apply(item(0, 1_000), false);
        shop.publish();
        indexes.prepare(attribute("codes"));

        assertThat(indexes.covers(attribute("codes"))).isFalse();
        assertThat(indexes.covers(BRAND)).isTrue();
    }

    @Test
    void theNumberOfIndexesIsBounded() {
        ValueIndexes indexes = new SmallShop().catalog().indexes();
        List<IndexedField> fields = IntStream.range(0, 200)
                .mapToObj(number -> attribute("a" + number))
                .toList();

        fields.forEach(indexes::prepare);

        assertThat(fields).filteredOn(indexes::covers).hasSize(64);
    }

    @Test
    void theNextModelGetsOnlyTheIndexesThatListsHaveUsed() {
        ValueIndexes earlier = new SmallShop().catalog().indexes();
        earlier.prepare(BRAND);
        earlier.prepare(attribute("price"));
        FilterPlan.of(Filter.parse("{\"attributes__brand\": \"b1\"}")).lookups().forEach(earlier::holdersOf);
        ValueIndexes later = new SmallShop().catalog().indexes();

        later.prepareAs(earlier);

        assertThat(Stream.of(BRAND, attribute("price")).filter(later::covers)).containsExactly(BRAND);
    }
}
