package dev.kindred.recommender.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.shared.json.Json;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ItemJsonTest {
    @Property(seed = "1", tries = 300)
    void aFieldReadsAsInTheParsedItemWhetherItsObjectIsSmallOrLarge(@ForAll long seed) {
        Random random = new Random(seed);
        Item item = new RandomItems(random).item("a");
        random.ints(random.nextInt(2) * 200L, 0, 1_000)
                .forEach(number -> item.attributes().put("x" + number, number));
        ItemJson json = ItemJson.of(Card.of(item));
        ObjectNode parsed = json.card().item().attributes();

        for (String name : RandomItems.NAMES) {
            assertThat(json.value(FieldPath.ofAttribute(name))).isEqualTo(parsed.path(name));
            for (String inner : RandomItems.NAMES) {
                assertThat(json.value(new FieldPath(List.of("attributes", name, inner))))
                        .isEqualTo(parsed.path(name).path(inner));
            }
        }
        assertThat(json.part(FieldPath.all(Stream.of("item_id", "title", "genres", "tags", "attributes", "hidden")
                        .map(List::of))))
                .isEqualTo(json.card().item());
        List<String> names = List.of("xy", "x" + random.nextInt(1_000), "none", RandomItems.NAMES.get(2), "x");
        assertThat(json.select(names.stream().map(FieldPath::ofAttribute).toList()))
                .isEqualTo(Json.write(parsed.retain(names)));
    }
}
