package dev.kindred.standalone.deploy;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Settings;
import dev.kindred.standalone.Standalone;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** Holds the Kustomize manifests, the Compose file and the monitoring against Kubernetes' schemas and against the product. */
class DeployTest {
    private static final Pattern SETTING = Pattern.compile("KINDRED_[A-Z0-9_]*[A-Z0-9]\\b");
    private static final Pattern METRIC = Pattern.compile("\\b((?:kindred|jvm)_[a-z_]+)(?:\\{(.*?\")})?");
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"base", "overlays/trial", "overlays/production"})
    void theManifestsRenderAndFitTheKubernetesSchemas(String path) throws Exception {
        Manifests manifests = render(path);

        manifests.validate();
        assertThat(manifests.ofKind("Secret")).isEmpty();
        // People's overlays and scripts name these, and a Deployment's selector cannot be changed.
        assertThat(manifests.names())
                .contains(
                        "Service/kindred-api",
                        "Service/kindred-members",
                        "NetworkPolicy/kindred-members",
                        "Ingress/kindred");
        for (String kind : List.of("recommender", "auth")) {
            assertThat(manifests.names())
                    .contains("HorizontalPodAutoscaler/kindred-" + kind, "PodDisruptionBudget/kindred-" + kind);
            JsonNode deployment = manifests.get("Deployment/kindred-" + kind);
            assertThat(deployment.at("/spec/selector/matchLabels"))
                    .isEqualTo(new YAMLMapper()
                            .valueToTree(
                                    Map.of("app.kubernetes.io/name", "kindred", "app.kubernetes.io/component", kind)));
            assertThat(deployment.findValuesAsText("secretName")).contains("kindred-secrets");
            assertThat(manifests.environment("Deployment/kindred-" + kind))
                    .containsEntry("KINDRED_CLUSTER_NAME", "kindred")
                    .doesNotContainKeys("KINDRED_SIGNUP", "KINDRED_BUILDERS");
        }
    }

    @Test
    void onlyAPodsOwnFactsOverrideTheConfigMap() throws Exception {
        assertThat(render("base").workloads())
                .flatMap(workload ->
                        workload.at("/spec/template/spec/containers/0/env").findValuesAsText("name"))
                .containsOnly("JAVA_CPUS", "KINDRED_CLUSTER_HOST", "KINDRED_S2S_TOKENS_FILE");
    }

    @Test
    void theTrialKeepsItsDatabaseAndLeavesKubernetesOneOfTwoCpus() throws Exception {
        Manifests trial = render("overlays/trial");

        assertThat(trial.get("StatefulSet/postgres").at("/spec/selector/matchLabels"))
                .isEqualTo(trial.get("Service/postgres").at("/spec/selector"))
                .hasToString("{\"app.kubernetes.io/name\":\"postgres\"}");
        assertThat(trial.peakCpus()).isLessThan(1.001);
    }

    @Test
    void theSchemasCatchAMisspeltFieldAndAMissingOne() throws Exception {
        String deployment = render("base").ofKind("Deployment").get(0).toString();
        for (String field : List.of("readinessProbe", "selector")) {
            JsonNode broken = new YAMLMapper().readTree(deployment.replace(field, field + "x"));
            assertThatThrownBy(() -> Manifests.validate(broken)).rootCause().hasMessageContaining(field);
        }
    }

    @Test
    void theMethodThatTheServersOptionsNameExists() throws Exception {
        Matcher named =
                Pattern.compile("dontinline,(\\S+)::(\\w+)").matcher(read("../standalone/src/main/bin/server.options"));

        assertThat(named.find()).isTrue();
        assertThat(Class.forName(named.group(1)).getDeclaredMethods())
                .extracting(Method::getName)
                .contains(named.group(2));
    }

    @Test
    void theClusterPortsAreOpenToMembersAlone() throws Exception {
        Manifests objects = render("overlays/production");
        JsonNode policy = objects.ofKind("NetworkPolicy").get(0).get("spec");
        assertThat(policy.get("ingress"))
                .filteredOn(rule -> !rule.at("/from/0/podSelector").equals(policy.get("podSelector")))
                .flatMap(rule -> rule.get("ports").findValuesAsText("port"))
                .containsExactly("8080");
        for (JsonNode deployment : objects.ofKind("Deployment")) {
            assertThat(deployment.at("/spec/template/metadata/labels").properties())
                    .containsAll(policy.at("/podSelector/matchLabels").properties());
        }
    }

    @Test
    void eachComposeRecommenderHasAPortOfItsOwnAndKeepsImportsOnDisk() throws IOException {
        Map<String, Object> file = new Yaml().load(read("../docker/compose.yaml"));
        JsonNode services = new YAMLMapper().valueToTree(file.get("services"));
        List<String> members = List.of(services.at("/auth/environment/KINDRED_CLUSTER_MEMBERS")
                .asText()
                .split(","));
        List<JsonNode> recommenders = members.stream()
                .map(services::get)
                .filter(service -> service.get("image").asText().startsWith("kindred-recommender"))
                .toList();

        assertThat(recommenders)
                .map(service -> service.at("/ports/0").asText())
                .containsExactly("127.0.0.1:8080:8080", "127.0.0.1:8081:8080");
        assertThat(recommenders).allSatisfy(service -> {
            assertThat(service.at("/deploy/replicas").asInt(1)).isEqualTo(1);
            assertThat(service.has("tmpfs")).isFalse();
            assertThat(service.at("/volumes/0").asText()).isEqualTo("/tmp");
        });
    }

    @Test
    void everySettingThatIsNamedExists() throws IOException {
        Settings settings = new Settings(Map.of());
        new Standalone(settings, EnumSet.allOf(Role.class)).close();
        Set<String> declared = new HashSet<>();
        for (Settings.Declaration setting : settings.declarations()) {
            declared.add(setting.name());
            if (setting.description().contains("`_FILE`")) {
                declared.add(setting.name() + "_FILE");
            }
        }
        String text = read(
                "../docker",
                "../kubernetes",
                "../../docs/operations.md",
                "../../docs/postgresql.md",
                "../../docs/kubernetes.md");
        assertThat(SETTING.matcher(text).results().map(MatchResult::group))
                .isNotEmpty()
                .isSubsetOf(declared);
    }

    @Test
    void everyMetricThatIsNamedExistsWithItsLabels() throws IOException {
        SERVER.service().get("/recommend/anyone").expect(200);
        SERVER.service()
                .put("/connections/own", Map.of("kind", "feed", "url", SERVER.url()))
                .expect(200);
        SERVER.service().post("/connections/own/run", null).expect(200);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> SERVER.service().get("/metrics").text().contains("/recommend/"));
        List<String> samples = SERVER.service().get("/metrics").text().lines().toList();
        String text = read("../monitoring", "../../docs/operations.md").replace("\\\"", "\"");
        List<MatchResult> uses = METRIC.matcher(text.replaceAll("kindred_(auth|recommender)\\b", ""))
                .results()
                .toList();
        assertThat(uses).isNotEmpty();
        for (MatchResult use : uses) {
            List<String> labels = LABEL.matcher(requireNonNullElse(use.group(2), ""))
                    .results()
                    // Prometheus adds these two as it scrapes.
                    .filter(label -> !Set.of("job", "instance").contains(label.group(1)))
                    .map(MatchResult::group)
                    .toList();
            assertThat(samples.stream()
                            .anyMatch(line -> line.matches(use.group(1) + "[{ ].*")
                                    && labels.stream().allMatch(line::contains)))
                    .as("/metrics has %s", use.group())
                    .isTrue();
        }
    }

    private Manifests render(String path) throws IOException, InterruptedException {
        return new Kustomize(folder, SERVER.url()).render(path);
    }

    private static String read(String... roots) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String root : roots) {
            try (Stream<Path> files = Files.walk(Path.of(root))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    text.append(Files.readString(file));
                }
            }
        }
        return text.toString();
    }
}
