package dev.kindred.standalone.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** Renders deploy/kubernetes with kubectl. */
final class Kustomize {
    private final Path folder;

    /** @param server any address of the test's own, because some builds of kubectl ask their cluster for its version */
    Kustomize(Path folder, String server) throws IOException, InterruptedException {
        Command.need("kubectl");
        this.folder = folder;
        Files.writeString(folder.resolve("config"), """
                {"apiVersion": "v1", "kind": "Config", "current-context": "test",
                 "contexts": [{"name": "test", "context": {"cluster": "test"}}],
                 "clusters": [{"name": "test", "cluster": {"server": "%s"}}]}
                """.formatted(server));
        PathUtils.copyDirectory(Path.of("../kubernetes"), folder);
        if (!kubectl("version", "--client", "--output=json").contains("kustomizeVersion")) {
            useOldKeywords();
        }
    }

    Manifests render(String path) throws IOException, InterruptedException {
        return Manifests.parse(kubectl("kustomize", folder.resolve(path).toString()));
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
        return Command.run(
                        folder,
                        Stream.concat(Stream.of("kubectl"), Stream.of(arguments))
                                .toList())
                .result();
    }
}
