package dev.kindred.standalone.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.startup.Values;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A password from a file, a pipe or a prompt; never from an argument, which other users of the machine can read. */
final class PasswordSource {
    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "A file whose first line is the password. Default: a prompt, or standard input.")
    private @Nullable Path file;

    @SuppressWarnings(
            "SystemConsoleNull") // Null without a terminal on Java 17 and 25; 22 to 24 read the pipe through it.
    String read() {
        try {
            if (file != null) {
                return firstLine(Files.readString(file));
            }
            Console terminal = System.console();
            return terminal != null
                    ? prompt(terminal)
                    : firstLine(requireNonNullElse(
                            new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine(), ""));
        } catch (IOException e) {
            throw new CommandFailure(
                    "cannot read the password from " + (file == null ? "standard input" : file) + ": "
                            + Values.reason(e),
                    e);
        }
    }

    private static String prompt(Console terminal) {
        char[] password = terminal.readPassword("Password: ");
        if (password == null || !Arrays.equals(password, terminal.readPassword("Again: "))) {
            throw new CommandFailure("the two passwords differ");
        }
        return new String(password);
    }

    private static String firstLine(String text) {
        return text.replace("\uFEFF", "")
                .lines()
                .findFirst()
                .filter(line -> !line.isEmpty())
                .orElseThrow(() -> new CommandFailure("no password was given; pipe one in, or pass --password-file"));
    }
}
