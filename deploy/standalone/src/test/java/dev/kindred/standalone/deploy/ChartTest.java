package dev.kindred.standalone.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Settings;
import dev.kindred.standalone.Standalone;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lints and renders the Helm chart. deploy/helm/check is what runs it. */
class ChartTest {
    private static final String CHART = "../helm/kindred";
    private static final String TRIAL = "--values=" + CHART + "/values-trial.yaml";
    private static final String RECOMMENDER = "Deployment/shop-kindred-recommender";
    private static final String AUTH = "Deployment/shop-kindred-auth";
    private static final String BUILDER = "Deployment/shop-kindred-builder";
    private static final String MIGRATION = "Job/shop-kindred-migration";

    @TempDir
    private static Path folder;

    /** The option that gives the manual's examples, all at once. */
    private static String examples;

    private static Manifests production;
    private static Manifests trial;

    @BeforeAll
    static void renderTheManualsExamples() throws Exception {
        Command.need("helm");
        List<String> files = new ArrayList<>();
        String manual = Files.readString(Path.of("../../docs/kubernetes.md"));
        for (var block : Pattern.compile("(?s)```yaml\n(.*?)```")
                .matcher(manual)
                .results()
                .toList()) {
            files.add(Files.writeString(folder.resolve(files.size() + ".yaml"), block.group(1))
                    .toString());
        }
        examples = "--values=" + String.join(",", files);
        production = render("shop", examples);
        trial = render("shop", TRIAL);
    }

    @Test
    void theChartPassesTheLinterAndFitsTheKubernetesSchemas() throws Exception {
        for (String values : List.of(examples, TRIAL)) {
            Command.run(folder, List.of("helm", "lint", "--strict", CHART, values))
                    .result();
        }
        production.validate();
        trial.validate();
        assertThat(production.names()).contains(RECOMMENDER, AUTH, BUILDER, MIGRATION, "Ingress/shop-kindred");
        assertThat(trial.names()).contains(RECOMMENDER, AUTH, BUILDER, "StatefulSet/shop-kindred-postgres");
    }

    @Test
    void whatIsGeneratedIsCurrent(@TempDir Path fresh) throws Exception {
        Command.run(folder, List.of("bash", "../helm/generate", fresh.toString()))
                .result();

        try (Stream<Path> files = Files.walk(fresh)) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(Path.of("..").resolve(fresh.relativize(file)))
                            .as("run deploy/helm/generate")
                            .hasSameTextualContentAs(file));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            builders.replicas=3                                 | builders
            recommender.autoscaling.max=3                       | max
            builder.replicas=-1                                 | replicas
            signup=no                                           | signup
            image.tag=2                                         | tag
            recommender.resources.limits.memory=2GB             | memory
            auth.tmpSize=256m                                   | tmpSize
            settings.LOG_LEVEL=debug                            | LOG_LEVEL
            providers.corp.clientSecret=hunter2                 | clientSecret
            providers.other.clientId=kindred                    | issuer
            publicUrl=kindred.example.com                       | publicUrl
            publicUrl=                                          | needs publicUrl
            publicUrl=http://192.0.2.5                          | needs a host name
            database.urlSecret.name=,existingSecret=            | needs a PostgreSQL
            database.trial.enabled=true                         | keep one side
            database.ca.configMapName=other                     | keep one
            auth.autoscaling.minReplicas=9                      | above maxReplicas
            settings.KINDRED_SECRETS=hunter2                    | use the value existingSecret
            monitoring.serviceMonitor.tokenSecret.name=         | needs a key
            monitoring.rules.without={KindredTypo}              | no such alert: KindredTypo
            fullnameOverride=1shop                              | set fullnameOverride
            """)
    void aWrongValueIsRefusedByName(String value, String cause) throws Exception {
        Command refused = template("shop", examples, "--set", value);

        assertThat(refused.status()).isNotZero();
        assertThat(refused.errors()).contains(cause).doesNotContain("nil pointer");
    }

    @Test
    void kindredReadsEveryVariableAndEveryFileIsMounted() {
        for (Manifests release : List.of(production, trial)) {
            for (String workload : List.of(RECOMMENDER, AUTH, BUILDER)) {
                assertFilesAreMounted(release, workload);
                Settings settings = new Settings(release.environment(workload));
                // The files are not on this machine, but every setting is read before that is reported.
                assertThatThrownBy(() -> new Standalone(settings, EnumSet.allOf(Role.class)))
                        .hasMessageContaining("/run/kindred/");
                assertThat(settings.unread()).as(workload).isEmpty();
            }
        }
        assertFilesAreMounted(production, MIGRATION);
        assertThat(production.environment(AUTH))
                .containsKeys(
                        "KINDRED_SMTP_URL_FILE", "KINDRED_OIDC_CORP_CLIENT_SECRET_FILE", "KINDRED_CLUSTER_TLS_CA");
        assertThat(production.environment(MIGRATION)).containsKey("KINDRED_DATABASE_CA_FILE");
    }

    @Test
    void signUpIsClosedAndOnlyAuthGetsItsSecrets() {
        assertThat(trial.environment(AUTH)).containsEntry("KINDRED_SIGNUP", "false");
        for (String other : List.of(RECOMMENDER, BUILDER, MIGRATION)) {
            assertThat(production.get(other).toString()).doesNotContain("s2s-tokens", "smtp-url", "client-secret");
        }
    }

    @Test
    void theMigrationNeedsNothingThatIsInstalledAfterIt() throws Exception {
        Manifests generated = render("shop", "--set", "database.urlSecret.name=own");

        assertThat(generated.names()).contains("Secret/shop-kindred-secrets");
        assertThat(generated.get(MIGRATION).toString()).doesNotContain("shop-kindred-secrets", "shop-kindred-settings");
        assertThat(generated.selectedBy(
                        generated.get("Service/shop-kindred-members").at("/spec/selector")))
                .containsExactlyInAnyOrder(RECOMMENDER, AUTH, BUILDER);
        assertThat(trial.names()).doesNotContain(MIGRATION);
    }

    @Test
    void aChangedSettingReplacesTheMembersAndScalingDoesNot() throws Exception {
        Manifests changed = render("shop", TRIAL, "--set", "settings.KINDRED_LOG_LEVEL=debug");
        Manifests scaled = render("shop", TRIAL, "--set", "builder.replicas=3,recommender.autoscaling.enabled=true");

        for (String member : List.of(RECOMMENDER, AUTH, BUILDER)) {
            assertThat(trial.get(member).at("/spec/template"))
                    .isNotEqualTo(changed.get(member).at("/spec/template"))
                    .isEqualTo(scaled.get(member).at("/spec/template"));
        }
        assertThat(scaled.get(RECOMMENDER).get("spec").has("replicas")).isFalse();
    }

    @Test
    void twoReleasesInOneNamespaceShareNoNameAndSelectNoneOfEachOthersPods() throws Exception {
        for (String values : List.of(examples, TRIAL)) {
            Manifests shop = values.equals(TRIAL) ? trial : production;
            Manifests blog = render("blog", values);

            assertThat(blog.names()).doesNotContainAnyElementsOf(shop.names());
            List<JsonNode> selectors = new ArrayList<>();
            blog.objects().forEach(object -> selectors.addAll(object.findValues("matchLabels")));
            blog.ofKind("Service").forEach(service -> selectors.add(service.at("/spec/selector")));
            assertThat(selectors).isNotEmpty().flatMap(shop::selectedBy).isEmpty();
            assertThat(blog.environment("Deployment/blog-kindred-auth").get("KINDRED_CLUSTER_NAME"))
                    .isNotEqualTo(shop.environment(AUTH).get("KINDRED_CLUSTER_NAME"));
        }
    }

    @Test
    void valuesReachKindredAsTheyWereWritten() throws Exception {
        Path values = Files.writeString(folder.resolve("odd.yaml"), """
                javaOpts: -Xss1m
                builder: {javaOpts: -Xmx1g}
                settings: {KINDRED_MAX_REQUESTS: 1000000, KINDRED_FORCE_HTTPS: false, KINDRED_JWT_ISSUER: "a: \\"b\\" # {{ c }}"}
                mail: {from: "Shop $(HOME) <a@example.com>"}
                """);
        Manifests odd = render("shop", TRIAL, "--values=" + values);

        assertThat(odd.environment(AUTH))
                .containsEntry("JAVA_OPTS", "-Xss1m")
                .containsEntry("KINDRED_MAX_REQUESTS", "1000000")
                .containsEntry("KINDRED_FORCE_HTTPS", "false")
                .containsEntry("KINDRED_JWT_ISSUER", "a: \"b\" # {{ c }}")
                .containsEntry("KINDRED_MAIL_FROM", "Shop $$(HOME) <a@example.com>");
        assertThat(odd.environment(BUILDER)).containsEntry("JAVA_OPTS", "-Xss1m -Xmx1g");
    }

    @Test
    void recommendersLeaveBuildsToBuildersOnlyIfThereAreSome() throws Exception {
        Manifests without = render("shop", TRIAL, "--set", "builder.enabled=false");

        assertThat(trial.environment(RECOMMENDER)).containsEntry("KINDRED_BUILDERS", "required");
        assertThat(without.environment(RECOMMENDER)).doesNotContainKey("KINDRED_BUILDERS");
        assertThat(without.names()).doesNotContain(BUILDER);
    }

    @Test
    void theTrialLeavesKubernetesOneOfTwoCpus() {
        assertThat(trial.peakCpus()).isLessThanOrEqualTo(1);
    }

    @Test
    void theIngressPassesTheLargestImportToThePublicAddress() throws Exception {
        JsonNode ingress = render("shop", examples, "--set", "publicUrl=https://Example.com:8443/kindred/")
                .get("Ingress/shop-kindred");

        assertThat(ingress.at("/spec/rules/0/host").asText()).isEqualTo("example.com");
        assertThat(ingress.at("/spec/rules/0/http/paths/0/path").asText()).isEqualTo("/kindred");
        assertThat(ingress.at("/metadata/annotations").toString())
                .contains("proxy-body-size\":\"8g", "proxy-request-buffering\":\"off", "proxy-read-timeout\":\"3600");
    }

    @Test
    void theAlertsAreThoseOfTheOneFileNarrowedToTheRelease() throws Exception {
        String scope = "namespace=\"sales\", service=\"shop-kindred-metrics\"";
        JsonNode rules = production.get("PrometheusRule/shop-kindred").get("spec");
        JsonNode source =
                new YAMLMapper().readTree(Path.of("../monitoring/alerts.yml").toFile());

        assertThat(rules.findValuesAsText("expr"))
                .map(expression -> expression.replace("{" + scope + "}", "").replace(scope + ", ", ""))
                .isEqualTo(source.findValuesAsText("expr"));
        // Without its narrowed metrics, functions and operators, an expression has no word left.
        assertThat(rules.findValuesAsText("expr"))
                .map(expression -> expression
                        .replaceAll("\\w+\\{" + scope + "(, \\w+[=!~]+\"[^\"]*\")*}", "")
                        .replaceAll("(by|on) \\(.*?\\)|\\w+\\(|\\[.*?]|\\b(and|or|unless|sum|min|max)\\b", ""))
                .allSatisfy(rest -> assertThat(rest).doesNotContainPattern("[a-z]"));
        assertThat(production.selectedBy(
                        production.get("Service/shop-kindred-metrics").at("/spec/selector")))
                .containsExactlyInAnyOrder(RECOMMENDER, AUTH, BUILDER);
        assertThat(production
                        .get("Service/shop-kindred-metrics")
                        .at("/metadata/labels")
                        .properties())
                .containsAll(production
                        .get("ServiceMonitor/shop-kindred")
                        .at("/spec/selector/matchLabels")
                        .properties());

        Command.need("promtool");
        Path file = Files.writeString(folder.resolve("rules.json"), rules.toString());
        Command.run(folder, List.of("promtool", "check", "rules", file.toString()))
                .result();
    }

    private static void assertFilesAreMounted(Manifests release, String workload) {
        JsonNode pod = release.get(workload).at("/spec/template/spec");
        List<String> mounted = new ArrayList<>();
        for (JsonNode mount : pod.at("/containers/0/volumeMounts")) {
            JsonNode volume = pod.get("volumes")
                    .valueStream()
                    .filter(candidate -> candidate.get("name").equals(mount.get("name")))
                    .findFirst()
                    .orElseThrow();
            List<String> files = volume.get("name").asText().equals("bus-tls")
                    ? List.of("tls.crt", "tls.key", "ca.crt")
                    : volume.findValuesAsText("path");
            files.forEach(file -> mounted.add(mount.get("mountPath").asText() + "/" + file));
        }
        assertThat(release.environment(workload).values())
                .filteredOn(value -> value.startsWith("/run/"))
                .containsExactlyInAnyOrderElementsOf(mounted);
    }

    private static Manifests render(String release, String... options) throws IOException, InterruptedException {
        return Manifests.parse(template(release, options).result());
    }

    private static Command template(String release, String... options) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of("helm", "template", release, CHART, "--namespace=sales"));
        words.addAll(List.of(options));
        return Command.run(folder, words);
    }
}
