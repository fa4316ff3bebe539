package dev.kindred.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The scripts that start the images, with a script in Java's place. */
class LaunchScriptsTest {
    private static final String MEMBER = "sh ../docker/run-member member.jar";
    private static final String CONTAINER = "unshare --user --pid --kill-child ";

    @TempDir
    private Path javaHome;

    @Test
    void aMemberGetsItsArgumentsAndTheOperatorsOptionsComeLast() throws Exception {
        assertThat(arguments(MEMBER + " builder 'two words'", Map.of("JAVA_OPTS", "-Xmx1g -Da=*", "JAVA_CPUS", "3")))
                .contains("-XX:+UseG1GC", "-XX:ActiveProcessorCount=3")
                .endsWith("-Xmx1g", "-Da=*", "-jar", "member.jar", "builder", "two words");
    }

    @Test
    void theOperatorsCollectorReplacesTheDefault() throws Exception {
        assertThat(arguments(MEMBER, Map.of("JAVA_OPTS", "-XX:+UseZGC")))
                .filteredOn(option -> option.endsWith("GC"))
                .containsExactly("-XX:+UseZGC");
    }

    @ParameterizedTest
    @CsvSource({"'', ''", "0, ''", "1, 2", "16, 16"})
    void threadsAreSizedForAtLeastTwoCoresOrAsTheJvmDecides(String given, String used) throws Exception {
        assertThat(String.join(" ", arguments(MEMBER, Map.of("JAVA_CPUS", given))))
                .startsWith(used.isEmpty() ? "-Dsun" : "-XX:ActiveProcessorCount=" + used + " ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"500m", "1.5", "-1", "2 -Xmx1m"})
    void coresThatAreNoWholeNumberAreRefused(String given) throws Exception {
        Process process = start(MEMBER, Map.of("JAVA_CPUS", given), "");

        assertThat(process.inputReader(UTF_8).readLine()).contains("JAVA_CPUS must be a whole number", given);
        assertThat(process.waitFor()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"TERM, 143, 143", "TERM, 3, 3", "INT, 143, 130"})
    void asAContainersFirstProcessItReapsOrphansAndWaitsForACleanStop(String signal, int ofJava, int ofContainer)
            throws Exception {
        assumeTrue(run(CONTAINER + "true") == 0 || System.getenv("CI") != null, "PID namespaces are refused here");
        // A zombie still answers kill -0.
        Process container =
                start(CONTAINER + "sh src/main/bin/run-jar kindred.jar serve", Map.of(), """
                trap 'sleep 0.1; echo stopped; exit %d' TERM
                orphan=$(sh -c 'sleep 0.05 >/dev/null & echo $!')
                for try in $(seq 600); do kill -0 "$orphan" 2>/dev/null || break; sleep 0.05; done
                kill -0 "$orphan" 2>/dev/null || echo "reaped by $PPID"
                read -r line && echo "$line"
                for try in $(seq 600); do sleep 0.05; done
                """.formatted(ofJava));
        try (BufferedReader output = container.inputReader(UTF_8)) {
            container.outputWriter(UTF_8).append("input\n").close();
            assertThat(output.readLine()).isEqualTo("reaped by 1");
            assertThat(output.readLine()).isEqualTo("input");

            run("kill -s " + signal + " "
                    + container.children().findFirst().orElseThrow().pid());

            assertThat(output.readLine()).isEqualTo("stopped");
            assertThat(container.waitFor()).isEqualTo(ofContainer);
        } finally {
            container.destroyForcibly();
        }
    }

    private List<String> arguments(String command, Map<String, String> environment) throws Exception {
        Process process = start(command, environment, "printf '%s\\n' \"$@\"");
        List<String> lines = process.inputReader(UTF_8).lines().toList();
        assertThat(process.waitFor()).as("%s", lines).isZero();
        return lines;
    }

    /** A build that was started in the background would hand down its deafness to SIGINT, which GNU env can undo. */
    private Process start(String command, Map<String, String> environment, String java) throws IOException {
        Path program = Files.createDirectory(javaHome.resolve("bin")).resolve("java");
        Files.writeString(program, "#!/bin/sh\n" + java);
        Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
        String prefix = command.startsWith(CONTAINER) ? "exec env --default-signal " : "exec ";
        ProcessBuilder builder = new ProcessBuilder("sh", "-c", prefix + command).redirectErrorStream(true);
        builder.environment().keySet().retainAll(Set.of("PATH"));
        builder.environment().put("JAVA_HOME", javaHome.toString());
        builder.environment().putAll(environment);
        return builder.start();
    }

    private static int run(String command) throws IOException, InterruptedException {
        return new ProcessBuilder("sh", "-c", command).start().waitFor();
    }
}
