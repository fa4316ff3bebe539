package dev.kindred.standalone.release;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.release.OpenApi.Operation;
import dev.kindred.standalone.release.SchemaComparison.Direction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds what a client of the released OpenAPI document could rely on, and the current one takes away. */
final class OpenApiComparison {
    /** Whom each x-policy admits. A route may move to a policy that admits more. */
    private static final Map<String, Set<String>> ADMITTED = Map.of(
            "open", Set.of("stranger", "other user", "named user", "viewer", "editor", "admin", "service"),
            "authenticated", Set.of("other user", "named user", "viewer", "editor", "admin", "service"),
            "user", Set.of("other user", "named user", "viewer", "editor", "admin"),
            "self", Set.of("named user", "admin", "service"),
            "privileged", Set.of("admin", "service"),
            "editor", Set.of("editor", "admin", "service"),
            "staff", Set.of("viewer", "editor", "admin", "service"),
            "service", Set.of("service"),
            "admin", Set.of("admin"));

    private final OpenApi released;
    private final OpenApi current;
    private final SchemaComparison requests;
    private final SchemaComparison responses;
    private final List<String> breaks = new ArrayList<>();

    /** Compares an entry of the released document with its successor. */
    private interface Check {
        void compare(String where, JsonNode before, JsonNode now);
    }

    private OpenApiComparison(OpenApi released, OpenApi current) {
        this.released = released;
        this.current = current;
        requests = new SchemaComparison(released, current, Direction.REQUEST);
        responses = new SchemaComparison(released, current, Direction.RESPONSE);
    }

    static List<String> breaks(OpenApi released, OpenApi current) {
        OpenApiComparison comparison = new OpenApiComparison(released, current);
        comparison.document();
        return comparison.breaks;
    }

    private void document() {
        Map<String, Operation> successors = current.operations();
        released.operations().forEach((route, operation) -> {
            if (successors.containsKey(route)) {
                operation(route, operation, successors.get(route));
            } else {
                breaks.add(route + " is gone");
            }
        });
        entries(
                "security scheme",
                released.root().at("/components/securitySchemes"),
                current.root().at("/components/securitySchemes"),
                (where, before, now) -> unchanged(where, before, now, "type", "scheme", "in", "name"));
    }

    private void operation(String route, Operation before, Operation now) {
        // Generated clients name their methods after it.
        unchanged(route, before.node(), now.node(), "operationId");
        callers(route, before.node(), now.node());
        parameters(route, before.parameters(), now.parameters());
        JsonNode oldBody = released.resolve(before.node().path("requestBody"));
        JsonNode newBody = current.resolve(now.node().path("requestBody"));
        notNewlyRequired(route + " body", oldBody.path("required"), newBody.path("required"));
        content(route + " body", oldBody, newBody, requests);
        entries(route, before.node().path("responses"), now.node().path("responses"), this::response);
    }

    private void callers(String route, JsonNode before, JsonNode now) {
        String oldPolicy = before.path("x-policy").asText();
        String newPolicy = now.path("x-policy").asText();
        if (!oldPolicy.equals(newPolicy)) {
            if (!ADMITTED.containsKey(oldPolicy) || !ADMITTED.containsKey(newPolicy)) {
                breaks.add("%s went from the policy %s to %s: say in ADMITTED whom each admits"
                        .formatted(route, oldPolicy, newPolicy));
            } else if (!ADMITTED.get(newPolicy).containsAll(ADMITTED.get(oldPolicy))) {
                breaks.add("%s admits fewer callers as %s than as %s".formatted(route, newPolicy, oldPolicy));
            }
        }
        List<JsonNode> accepted = now.path("security").valueStream().toList();
        if (!accepted.isEmpty()) {
            before.path("security")
                    .valueStream()
                    .filter(credentials -> !accepted.contains(credentials))
                    .forEach(credentials -> breaks.add(route + " no longer takes the credentials " + credentials));
        }
    }

    private void parameters(String route, Map<String, JsonNode> before, Map<String, JsonNode> now) {
        before.forEach((name, parameter) -> {
            String where = route + " " + name;
            JsonNode successor = now.get(name);
            if (successor == null) {
                breaks.add(where + " is gone");
            } else {
                notNewlyRequired(where, parameter.path("required"), successor.path("required"));
                unchanged(where, parameter, successor, "style", "explode");
                schema(where, parameter, successor, requests);
            }
        });
        now.forEach((name, parameter) -> {
            if (!before.containsKey(name) && parameter.path("required").asBoolean()) {
                breaks.add(route + " " + name + " is now required");
            }
        });
    }

    private void response(String where, JsonNode before, JsonNode now) {
        content(where, before, now, responses);
        entries(
                where + " header",
                before.path("headers"),
                now.path("headers"),
                (header, old, successor) -> schema(header, old, successor, responses));
    }

    private void content(String where, JsonNode before, JsonNode now, SchemaComparison schemas) {
        entries(
                where,
                before.path("content"),
                now.path("content"),
                (mediaType, old, successor) -> schema(mediaType + " $", old, successor, schemas));
    }

    private void schema(String where, JsonNode before, JsonNode now, SchemaComparison schemas) {
        breaks.addAll(schemas.breaks(where, before.path("schema"), now.path("schema")));
    }

    private void entries(String where, JsonNode before, JsonNode now, Check check) {
        before.forEachEntry((key, entry) -> {
            if (now.has(key)) {
                check.compare(where + " " + key, released.resolve(entry), current.resolve(now.get(key)));
            } else {
                breaks.add(where + " " + key + " is gone");
            }
        });
    }

    private void notNewlyRequired(String where, JsonNode before, JsonNode now) {
        if (now.asBoolean() && !before.asBoolean()) {
            breaks.add(where + " is now required");
        }
    }

    private void unchanged(String where, JsonNode before, JsonNode now, String... keywords) {
        for (String keyword : keywords) {
            if (!before.path(keyword).equals(now.path(keyword))) {
                breaks.add(where + " has another " + keyword);
            }
        }
    }
}
