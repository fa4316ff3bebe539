package dev.kindred.standalone.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** Whether a command draws a progress bar. Used as a mixin. */
final class ProgressOption {
    private static final Path STANDARD_ERROR = Path.of("/proc/self/fd/2");

    @Option(names = "--progress", negatable = true, description = "Draw a progress bar. Default: on a terminal.")
    private @Nullable Boolean wanted;

    /** @param total 0 if it is unknown */
    ProgressBar start(CommandSpec spec, long total, ProgressBar.Unit unit) {
        boolean drawn = wanted == null ? errorsGoToTerminal() : wanted;
        return new ProgressBar(drawn ? spec.commandLine().getErr() : new PrintWriter(Writer.nullWriter()), total, unit);
    }

    /** Java's console is absent whenever the output is redirected, as an export's usually is. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean errorsGoToTerminal() {
        try {
            return Files.readSymbolicLink(STANDARD_ERROR).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException notLinux) {
            return System.console() != null;
        }
    }
}
