package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.kindred.standalone.release.Release;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Programs that only these tests need. Without one, a test is skipped; under CI it fails. */
final class Tools {
    /** The root of the checkout. Tests run in deploy/standalone. */
    static final Path CHECKOUT = Path.of("../..").toAbsolutePath().normalize();

    private static final long PATIENCE_MINUTES = 3;

    private Tools() {}

    /** The first of these names on the PATH, or in /usr/sbin, which Debian leaves off a user's PATH. */
    static Path find(String... names) {
        return Stream.concat(Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
                .flatMap(directory -> Stream.of(names).map(name -> Path.of(directory, name)))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseGet(() -> missing(names[0] + " is not installed"));
    }

    static <T> T missing(String cause) {
        assertThat(System.getenv("CI"))
                .withFailMessage("%s, and CI skips no test", cause)
                .isNull();
        System.err.println("Skipping a test: " + cause);
        return abort(cause);
    }

    /** The output of a command that must succeed. */
    static String run(ProcessBuilder command) throws IOException, InterruptedException {
        Path log = Files.createTempFile("kindred-command", ".log");
        Process process =
                command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        try {
            boolean ended = process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES);
            String output = Files.readString(log);
            assertThat(ended && process.exitValue() == 0)
                    .as("%s succeeds:%n%s", command.command(), output)
                    .isTrue();
            return output;
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
            Files.delete(log);
        }
    }

    /** A file that `npm ci` installs in config/console. */
    static Path installed(String name) {
        Path file = CHECKOUT.resolve("config/console/node_modules").resolve(name);
        return Files.exists(file) ? file : missing("npm ci has not been run in config/console");
    }

    /** A file as a release had it. */
    static String released(Release release, String path) throws IOException, InterruptedException {
        String git = find("git").toString();
        String file = release.commit() + ":" + path;
        Process probe = new ProcessBuilder(git, "cat-file", "-e", file).start();
        return probe.waitFor() == 0
                ? run(new ProcessBuilder(git, "show", file))
                : missing("this checkout lacks the commit of " + release);
    }

    /** The first code block of docs/frontend.md in this language that holds these words. */
    static String manualBlock(String language, String words) throws IOException {
        return manualBlocks(language).stream()
                .filter(block -> block.contains(words))
                .findFirst()
                .orElseThrow();
    }

    /** The code blocks of docs/frontend.md in one language, so that what the manual shows is what runs. */
    static List<String> manualBlocks(String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(CHECKOUT.resolve("docs/frontend.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
    }
}
