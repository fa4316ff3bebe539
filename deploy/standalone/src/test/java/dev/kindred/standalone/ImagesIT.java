package dev.kindred.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The tarballs of the profile images, on any base. */
class ImagesIT {
    private static final Path OUTPUT = Path.of(System.getProperty("kindred.images"));
    private static final Map<Target, Image> IMAGES = new HashMap<>();

    /** Named as in the Dockerfile. */
    enum Target {
        AUTH("auth", "kindred-auth", "auth-service"),
        RECOMMENDER("recommender", "kindred-recommender", "recommender-service"),
        STANDALONE("standalone", "kindred", "deploy/standalone");

        private final String stage;
        private final String image;
        private final String module;

        Target(String stage, String image, String module) {
            this.stage = stage;
            this.image = image;
            this.module = module;
        }

        Path home() {
            return IMAGES.get(this).root().resolve("opt/kindred");
        }
    }

    @BeforeAll
    static void unpack(@TempDir Path folder) throws IOException {
        for (Target target : Target.values()) {
            IMAGES.put(target, Image.unpack(OUTPUT.resolve(target.image + ".tar"), folder.resolve(target.image)));
        }
    }

    @ParameterizedTest
    @EnumSource
    void itStartsAsTheDockerfileSays(Target target) throws IOException {
        JsonNode config = IMAGES.get(target).config();
        List<String> said = new ArrayList<>(List.of(
                "USER " + config.get("User").asText(),
                "WORKDIR " + config.get("WorkingDir").asText(),
                "ENTRYPOINT " + config.get("Entrypoint"),
                "COPY --from=build /source/" + target.module + "/target/quick/image/files /"));
        if (!config.path("Cmd").isEmpty()) {
            said.add("CMD " + config.get("Cmd"));
        }
        config.path("ExposedPorts")
                .fieldNames()
                .forEachRemaining(port -> said.add("EXPOSE " + port.replace("/tcp", "")));
        config.path("Volumes").fieldNames().forEachRemaining(volume -> said.add("VOLUME " + volume));
        config.get("Env")
                .valueStream()
                .filter(variable -> variable.asText().startsWith("KINDRED_"))
                .forEach(variable -> said.add("ENV " + variable.asText()));

        assertThat(said).contains("USER 10001:10001").containsExactlyInAnyOrderElementsOf(instructions(target.stage));
    }

    @ParameterizedTest
    @EnumSource
    void itsUserHasANameAndMayWriteOnlyItsHome(Target target) {
        Image image = IMAGES.get(target);

        assertThat(image.root().resolve("etc/passwd")).content().contains("kindred:x:10001:10001::/var/lib/kindred:");
        assertThat(image.entries()).containsKey("var/lib/kindred/").allSatisfy((path, entry) -> {
            boolean runs = entry.isDirectory() || path.matches("opt/kindred/run-.*|usr/local/bin/.*");
            assertThat(path).matches("(etc|opt|usr|var)/.*");
            assertThat(entry.getLongUserId()).as(path).isZero();
            assertThat(Integer.toOctalString(entry.getMode()))
                    .as(path)
                    .endsWith(path.equals("var/lib/kindred/") ? "777" : runs ? "755" : "644");
        });
    }

    @ParameterizedTest
    @EnumSource
    void itHoldsTheScriptsAndTheJarsOfItsClassPathThatLinuxNeeds(Target target) throws IOException {
        Path home = target.home();

        assertThat(home.toFile().list()).contains("run-init", "run-jar", "run-member", "server.options");
        try (JarFile jar = new JarFile(home.resolve(target.image + ".jar").toFile())) {
            assertThat(jar.getManifest()
                            .getMainAttributes()
                            .getValue("Class-Path")
                            .split(" "))
                    .filteredOn(name -> !name.contains("-darwin-"))
                    .containsExactlyInAnyOrderElementsOf(jars(target).stream()
                            .map(file -> "lib/" + file.getName())
                            .toList());
            assertThat(jar.stream().map(ZipEntry::getTime).distinct())
                    .as("the times in a jar that can be built again")
                    .hasSize(1);
        }
        assertThat(IMAGES.get(target).entries().values())
                .allMatch(entry -> entry.getLastModifiedTime().toInstant().isBefore(Instant.ofEpochSecond(2)));
    }

    @Test
    void theStandaloneImageHasTheCommand() {
        assertThat(IMAGES.get(Target.STANDALONE).root().resolve("usr/local/bin/kindred"))
                .content()
                .contains("/opt/kindred/run-jar /opt/kindred/kindred.jar \"$@\"");
    }

    @ParameterizedTest
    @EnumSource
    void itsSbomListsEveryJarByItsHashAndLiesBesideItToo(Target target) throws Exception {
        Path file = target.home().resolve("sbom.cdx.json");
        JsonNode sbom = Json.readOwn(Files.readAllBytes(file), JsonNode.class);
        List<String> hashes = new ArrayList<>();
        for (File jar : jars(target)) {
            hashes.add(HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar.toPath()))));
        }

        assertThat(file).hasSameBinaryContentAs(OUTPUT.resolve(target.image + ".cdx.json"));
        assertThat(sbom.get("metadata").has("timestamp")).isFalse();
        assertThat(sbom.get("components"))
                .filteredOn(component -> !component.path("scope").asText().equals("optional"))
                .flatMap(component -> component.findParents("alg"))
                .filteredOn(hash -> hash.get("alg").asText().equals("SHA-256"))
                .map(hash -> hash.get("content").asText())
                .containsExactlyInAnyOrderElementsOf(hashes);
    }

    @ParameterizedTest
    @EnumSource
    void itsNoticesCoverItsJars(Target target) throws IOException {
        assertThat(new Notices(target.home(), target.home().resolve("lib")).gaps())
                .isEmpty();
    }

    private static List<File> jars(Target target) {
        return List.of(target.home().resolve("lib").toFile().listFiles());
    }

    /** Of a stage and those that it starts from, with one variable or port in each, and without what they run. */
    private static List<String> instructions(String stage) throws IOException {
        Matcher found = Pattern.compile("(?ms)^FROM (\\S+) AS " + Pattern.quote(stage) + "\n(.*?)(^$|\\z)")
                .matcher(Files.readString(Path.of("../docker/Dockerfile"), UTF_8));
        if (!found.find()) {
            return new ArrayList<>();
        }
        List<String> all = instructions(found.group(1));
        for (String line : found.group(2).lines().toList()) {
            List<String> words = List.of(line.split(" "));
            switch (words.get(0)) {
                case "#", "RUN" -> {}
                case "ENV", "EXPOSE" -> words.stream().skip(1).forEach(word -> all.add(words.get(0) + " " + word));
                default -> all.add(line.replace("\", \"", "\",\""));
            }
        }
        return all;
    }
}
