package dev.kindred.standalone.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** Renders deploy/kubernetes with kubectl. */
final class Kustomize {
    private final Path folder;
    private final Path config;

    /** @param server any address of the test's own, because some builds of kubectl ask their cluster for its version */
    Kustomize(Path folder, String server) throws IOException, InterruptedException {
        this.folder = folder;
        config = Files.writeString(folder.resolve("config"), """
                {"apiVersion": "v1", "kind": "Config", "current-context": "test",
                 "contexts": [{"name": "test", "context": {"cluster": "test"}}],
                 "clusters": [{"name": "test", "cluster": {"server": "%s"}}]}
                """.formatted(server));
        PathUtils.copyDirectory(Path.of("../kubernetes"), folder);
        if (!kubectl("version", "--client", "--output=json").contains("kustomizeVersion")) {
            useOldKeywords();
        }
    }

    List<JsonNode> render(String path) throws IOException, InterruptedException {
        return new YAMLMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(kubectl("kustomize", path))
                .readAll();
    }

    /** Debian 12 has kubectl 1.20, whose Kustomize has other words for the same two things. */
    private void useOldKeywords() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.endsWith("kustomization.yaml")).toList()) {
                String old = Files.readString(file)
                        .replace("resources:\n  - ../../base\n", "bases: [../../base]\nresources:\n")
                        .replace("patches:", "patchesStrategicMerge:")
                        .replace("- path: ", "- ");
                Files.writeString(file, old);
            }
        }
    }

    private String kubectl(String... arguments) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of("kubectl"), Stream.of(arguments))
                        .toList())
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("KUBECONFIG", config.toString());
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as("kubectl %s", List.of(arguments)).isZero();
        return output;
    }
}
