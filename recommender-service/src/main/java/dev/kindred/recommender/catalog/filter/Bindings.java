package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import io.vertx.sqlclient.Tuple;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** The parameters of a statement that is being put together. Each method adds one and gives its typed placeholder. */
public final class Bindings {
    private final Tuple values;

    public Bindings() {
        this(Tuple.tuple());
    }

    /** Adds to the parameters that a statement has already. */
    Bindings(Tuple values) {
        this.values = values;
    }

    public String text(String value) {
        return bind(value, "text");
    }

    /** A value that the client can send as this SQL type. */
    public String bind(Object value, String type) {
        values.addValue(value);
        return "$" + values.size() + "::" + type;
    }

    /** The jsonb that these names lead to in an item's attributes, or null. */
    public String attribute(List<String> path) {
        return path.stream().map(this::text).collect(Collectors.joining(" -> ", "(attributes -> ", ")"));
    }

    public Tuple values() {
        return values;
    }

    String texts(List<String> texts) {
        return bind(texts.toArray(String[]::new), "text[]");
    }

    String json(JsonNode value) {
        return text(Json.writeString(value)) + "::jsonb";
    }

    String jsons(Collection<JsonNode> documents) {
        return texts(documents.stream().map(Json::writeString).toList()) + "::jsonb[]";
    }
}
