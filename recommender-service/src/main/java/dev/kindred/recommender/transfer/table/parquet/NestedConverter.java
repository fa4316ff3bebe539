package dev.kindred.recommender.transfer.table.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;

/** Puts the values of a group's columns together as an object, or as an array where the group is a list. */
final class NestedConverter extends GroupConverter {
    private final SchemaNode group;
    private final ParquetLimits limits;
    private final Consumer<List<JsonNode>> parent;
    private final List<Converter> converters = new ArrayList<>();
    private List<JsonNode> cells = new ArrayList<>();

    /** @param parent takes a cell for each child */
    NestedConverter(SchemaNode group, ParquetLimits limits, Consumer<List<JsonNode>> parent) {
        this.group = group;
        this.limits = limits;
        this.parent = parent;
        for (SchemaNode child : group.children()) {
            int index = converters.size();
            Consumer<JsonNode> slot = child.isRepeated()
                    ? value -> ((ArrayNode) cells.get(index)).add(value)
                    : value -> cells.set(index, value);
            converters.add(
                    child.children().isEmpty()
                            ? new ValueConverter(child.element(), limits, slot)
                            : new NestedConverter(child, limits, parts -> slot.accept(join(child, parts))));
        }
    }

    private JsonNode join(SchemaNode child, List<JsonNode> parts) {
        // Between a list and each of its entries stands a repeated group that means nothing itself.
        if (child.isList() || (group.isList() && parts.size() == 1)) {
            return parts.get(0);
        }
        ObjectNode object = JsonNodeFactory.instance.objectNode();
        if (child.isMap()) {
            List<SchemaNode> pair = child.children().get(0).children();
            parts.get(0)
                    .forEach(entry -> object.set(
                            entry.path(pair.get(0).name()).asText(),
                            entry.get(pair.get(1).name())));
        } else {
            for (int i = 0; i < parts.size(); i++) {
                object.set(child.children().get(i).name(), parts.get(i));
            }
        }
        return object;
    }

    @Override
    public Converter getConverter(int index) {
        return converters.get(index);
    }

    @Override
    public void start() {
        limits.addToRow((long) ParquetLimits.VALUE_BYTES * converters.size());
        cells = new ArrayList<>(converters.size());
        for (SchemaNode child : group.children()) {
            cells.add(child.isRepeated() ? JsonNodeFactory.instance.arrayNode() : NullNode.getInstance());
        }
    }

    @Override
    public void end() {
        parent.accept(cells);
    }
}
