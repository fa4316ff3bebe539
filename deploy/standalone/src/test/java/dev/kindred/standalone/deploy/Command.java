package dev.kindred.standalone.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A finished run of a program that renders manifests. */
record Command(int status, String output, String errors) {
    /** Without the program a test is skipped; under CI it fails. */
    static void need(String program) {
        boolean installed = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
        assumeTrue(installed || System.getenv("CI") != null, program + " is not installed");
    }

    /** The file {@code config} in the folder stands in for the user's own, so that no run reaches their cluster. */
    static Command run(Path folder, List<String> words) throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        ProcessBuilder builder = new ProcessBuilder(words).redirectError(errors.toFile());
        builder.environment().put("KUBECONFIG", folder.resolve("config").toString());
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Command(process.waitFor(), output, Files.readString(errors));
    }

    String result() {
        assertThat(status).as("%s%s", output, errors).isZero();
        return output;
    }
}
