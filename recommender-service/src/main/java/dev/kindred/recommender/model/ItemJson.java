package dev.kindred.recommender.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;

/** An item's card, read a field at a time. What that costs does not depend on the size of the other fields. */
@Internal
public final class ItemJson {
    private static final int BYTES_PER_MEMBER = 48;

    private final Card card;
    private final JsonOutline outline;

    ItemJson(Card card, JsonOutline outline) {
        this.card = card;
        this.outline = outline;
    }

    /** Goes through a large card once, so keep the result. */
    public static ItemJson of(Card card) {
        return new ItemJson(card, new JsonOutline(card.json(), card.start(), card.end()));
    }

    public Card card() {
        return card;
    }

    /** A missing node if the item has none. */
    public JsonNode value(FieldPath path) {
        int member = find(path);
        if (member == JsonOutline.ABSENT) {
            return MissingNode.getInstance();
        }
        int value = outline.valueOf(member);
        return Json.readOwn(Arrays.copyOfRange(card.json(), value, outline.endOf(value)), JsonNode.class);
    }

    /** Of a list such as the genres. */
    public List<String> texts(FieldPath path) {
        return texts(value(path));
    }

    /** The item with only these fields; all others are empty. */
    public Item part(List<FieldPath> paths) {
        ObjectNode item = JsonNodeFactory.instance.objectNode();
        for (FieldPath path : paths) {
            JsonNode value = value(path);
            if (!value.isMissingNode()) {
                List<String> names = path.names();
                ObjectNode parent = item;
                for (String name : names.subList(0, names.size() - 1)) {
                    parent = parent.withObjectProperty(name);
                }
                parent.set(names.get(names.size() - 1), value);
            }
        }
        return new Item(
                item.path("item_id").asText(),
                item.path("title").textValue(),
                texts(item.path("genres")),
                texts(item.path("tags")),
                item.withObjectProperty(FieldPath.ATTRIBUTES),
                item.path("hidden").asBoolean());
    }

    /** Those of these members that the item has, in its own order, as a JSON object. */
    public byte[] select(List<FieldPath> paths) {
        int[] members = new int[paths.size()];
        Arrays.setAll(members, i -> find(paths.get(i)));
        Arrays.sort(members);
        ByteArrayOutputStream json = new ByteArrayOutputStream(BYTES_PER_MEMBER * members.length);
        json.write('{');
        for (int member : members) {
            if (member != JsonOutline.ABSENT) {
                if (json.size() > 1) {
                    json.write(',');
                }
                json.write(card.json(), member, outline.endOf(outline.valueOf(member)) - member);
            }
        }
        json.write('}');
        return json.toByteArray();
    }

    private int find(FieldPath path) {
        int object = card.start();
        int member = JsonOutline.ABSENT;
        for (byte[] name : path.written()) {
            member = outline.member(object, name);
            if (member == JsonOutline.ABSENT) {
                break;
            }
            object = member + name.length + 1;
        }
        return member;
    }

    private static List<String> texts(JsonNode list) {
        return list.isEmpty()
                ? List.of()
                : list.valueStream().map(JsonNode::asText).toList();
    }
}
