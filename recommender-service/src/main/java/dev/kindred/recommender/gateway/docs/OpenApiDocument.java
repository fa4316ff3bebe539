package dev.kindred.recommender.gateway.docs;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Resources;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.PublicAddress;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The OpenAPI document, joined from each feature's part. What follows from a route's policy (its security and the
 * refusals that any such route can give) is added here, so that the parts need not repeat it.
 */
final class OpenApiDocument {
    private final YAMLMapper yaml = YAMLMapper.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .build();
    private final ObjectNode root;

    OpenApiDocument(List<Api> apis, PublicAddress address) throws IOException {
        root = part("base");
        root.putArray("servers")
                .addObject()
                .put("url", address.link("").orElse(address.prefix().isEmpty() ? "/" : address.prefix()));
        for (Api api : apis) {
            ObjectNode part = part(api.description());
            api.routes().forEach(route -> complete(part, route));
            merge(root, part);
        }
    }

    Buffer asJson() {
        return Buffer.buffer(Json.write(root));
    }

    Buffer asYaml() throws IOException {
        return Buffer.buffer(yaml.writeValueAsBytes(root));
    }

    private ObjectNode part(String name) throws IOException {
        return yaml.readValue(Resources.read("openapi/" + name + ".yaml"), ObjectNode.class);
    }

    private static void complete(ObjectNode part, Route route) {
        if (!(part.path("paths").path(route.path()).path(route.method().name().toLowerCase(Locale.ROOT))
                instanceof ObjectNode operation)) {
            throw new IllegalStateException(route.method() + " " + route.path() + " is not described");
        }
        if (!operation.has("tags")) {
            operation.putArray("tags").add(part.path("tags").path(0).path("name"));
        }
        operation.put("x-policy", route.policy().name().toLowerCase(Locale.ROOT));
        List<String> refusals = new ArrayList<>(List.of("400", "503"));
        ArrayNode security = operation.withArrayProperty("security");
        if (route.policy() != Policy.OPEN) {
            security.insertObject(0).putArray("bearer");
            refusals.addAll(List.of("401", "403", "429"));
        }
        if (operation.has("requestBody")) {
            refusals.addAll(List.of("408", "413", "415"));
        }
        ObjectNode responses = operation.withObjectProperty("responses");
        refusals.stream()
                .sorted()
                .filter(status -> !responses.has(status))
                .forEach(status -> responses.putObject(status).put("$ref", "#/components/responses/Problem"));
    }

    private static void merge(ObjectNode target, ObjectNode part) {
        for (Map.Entry<String, JsonNode> field : part.properties()) {
            JsonNode present = target.get(field.getKey());
            if (present == null) {
                target.set(field.getKey(), field.getValue());
            } else if (present instanceof ObjectNode object && field.getValue() instanceof ObjectNode more) {
                merge(object, more);
            } else if (present instanceof ArrayNode array) {
                field.getValue()
                        .valueStream()
                        .filter(entry -> array.valueStream()
                                .noneMatch(known -> known.path("name").equals(entry.path("name"))))
                        .forEach(array::add);
            } else {
                throw new IllegalStateException("two parts of the OpenAPI document define the same " + field.getKey());
            }
        }
    }
}
