package dev.kindred.recommender.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;

class ItemRulesTest {
    @Test
    void anItemMayBeAsDeepAsABodyAndNoDeeper() {
        assertThat(ItemRules.fault(nested(31))).isEmpty();
        assertThat(ItemInput.parse("a", Json.writeString(nested(31)))).isEqualTo(nested(31));
        assertThat(ItemRules.fault(nested(32)))
                .contains(new ItemRules.Fault("attributes", "make the item deeper than 32 levels"));
    }

    @Test
    void aLabelIsMeasuredInCharacters() {
        assertThat(ItemRules.fault(tagged("🎬".repeat(255)))).isEmpty();
        assertThat(ItemRules.fault(tagged("x".repeat(256))))
                .contains(new ItemRules.Fault("tags[0]", "is longer than 255 characters"));
    }

    private static Item nested(int levels) {
        String json = "{\"a\":".repeat(levels) + "1" + "}".repeat(levels);
        return new Item("a", null, List.of(), List.of(), ItemRows.attributes(json), false);
    }

    private static Item tagged(String tag) {
        return new Item("a", null, List.of(), List.of(tag), ItemRows.attributes("{}"), false);
    }
}
