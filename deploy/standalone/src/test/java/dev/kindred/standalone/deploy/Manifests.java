package dev.kindred.standalone.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.kubernetes.client.custom.Quantity;
import io.kubernetes.client.openapi.models.V1Deployment;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The objects that Helm or Kustomize has rendered. */
record Manifests(List<JsonNode> objects) {
    static Manifests parse(String yaml) throws IOException {
        List<JsonNode> documents = new YAMLMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(yaml)
                .readAll();
        return new Manifests(documents.stream().filter(JsonNode::isObject).toList());
    }

    /** Each as {@code Kind/name}. */
    List<String> names() {
        return objects.stream().map(Manifests::name).toList();
    }

    JsonNode get(String name) {
        assertThat(names()).containsOnlyOnce(name);
        return objects.get(names().indexOf(name));
    }

    List<JsonNode> ofKind(String kind) {
        return objects.stream()
                .filter(object -> object.get("kind").asText().equals(kind))
                .toList();
    }

    /** The objects that make pods. */
    List<JsonNode> workloads() {
        return objects.stream()
                .filter(object -> object.path("spec").has("template"))
                .toList();
    }

    /** The workloads whose pods have all these labels. */
    List<String> selectedBy(JsonNode labels) {
        return workloads().stream()
                .filter(workload -> workload.at("/spec/template/metadata/labels")
                        .properties()
                        .containsAll(labels.properties()))
                .map(Manifests::name)
                .toList();
    }

    /** The plain variables of a workload's first container, as the kubelet merges them. */
    Map<String, String> environment(String workload) {
        JsonNode container = get(workload).at("/spec/template/spec/containers/0");
        Map<String, String> variables = new LinkedHashMap<>();
        for (JsonNode source : container.path("envFrom")) {
            get("ConfigMap/" + source.at("/configMapRef/name").asText())
                    .get("data")
                    .forEachEntry((name, value) -> variables.put(name, value.textValue()));
        }
        for (JsonNode variable : container.path("env")) {
            if (variable.has("value")) {
                variables.put(
                        variable.get("name").asText(), variable.get("value").textValue());
            }
        }
        return variables;
    }

    /** The CPUs that the pods request with every autoscaler at its most, and every Deployment in a rolling update. */
    double peakCpus() {
        double sum = 0;
        for (JsonNode workload : workloads()) {
            String scaler =
                    "HorizontalPodAutoscaler/" + workload.at("/metadata/name").asText();
            JsonNode replicas =
                    names().contains(scaler) ? get(scaler).at("/spec/maxReplicas") : workload.at("/spec/replicas");
            int pods = replicas.asInt(1)
                    + workload.at("/spec/strategy/rollingUpdate/maxSurge").asInt(0);
            for (JsonNode container : workload.at("/spec/template/spec/containers")) {
                String request = container.at("/resources/requests/cpu").asText();
                sum += pods * Quantity.fromString(request).getNumber().doubleValue();
            }
        }
        return sum;
    }

    /** Holds each object of Kubernetes' own against its schema, and each pod against the Pod Security level "restricted". */
    void validate() throws ReflectiveOperationException {
        for (JsonNode object : objects) {
            if (!object.get("apiVersion").asText().startsWith("monitoring.coreos.com/")) {
                validate(object);
            }
        }
        workloads().forEach(Manifests::assertRestricted);
    }

    /** The official client's models are generated from the schemas, each with a check of its fields and their types. */
    static void validate(JsonNode object) throws ReflectiveOperationException {
        String version = object.get("apiVersion").asText().replaceAll(".*/", "").replace('v', 'V');
        Class<?> model = Class.forName(V1Deployment.class.getPackageName() + "." + version
                + object.get("kind").asText());
        model.getMethod("validateJsonElement", JsonElement.class)
                .invoke(null, JsonParser.parseString(object.toString()));
    }

    private static void assertRestricted(JsonNode workload) {
        JsonNode pod = workload.at("/spec/template/spec");
        String name = name(workload);
        assertThat(pod.at("/securityContext/runAsNonRoot")).as(name).hasToString("true");
        assertThat(pod.at("/securityContext/seccompProfile/type").asText())
                .as(name)
                .isEqualTo("RuntimeDefault");
        assertThat(pod.get("containers")).as(name).allSatisfy(container -> {
            assertThat(container.at("/securityContext/allowPrivilegeEscalation"))
                    .hasToString("false");
            assertThat(container.at("/securityContext/capabilities/drop/0").asText())
                    .isEqualTo("ALL");
        });
        assertThat(pod.findValues("emptyDir")).as(name).allMatch(folder -> folder.has("sizeLimit"));
    }

    private static String name(JsonNode object) {
        return object.get("kind").asText() + "/" + object.at("/metadata/name").asText();
    }
}
