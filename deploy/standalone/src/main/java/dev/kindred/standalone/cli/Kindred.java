package dev.kindred.standalone.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.StartupFailure;
import java.io.PrintStream;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The kindred command. */
@Command(
        name = "kindred",
        description = "A self-hosted recommendation service that explains every result.",
        mixinStandardHelpOptions = true,
        versionProvider = Kindred.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        subcommands = {
            ServeCommand.class,
            MigrateCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            RecommendCommand.class,
            EvaluateCommand.class,
            CheckupCommand.class,
            ScenarioCommand.class,
            ConnectionCommand.class,
            KeyCommand.class,
            AdminCommand.class,
            CompletionCommand.class,
            HelpCommand.class
        })
public final class Kindred {
    private static final int FAILED = 1;
    private static final int MISUSED = 2;

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "kindred " + requireNonNullElse(Kindred.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }

    private Kindred() {}

    public static void main(String[] arguments) {
        System.exit(commandLine()
                .setOut(writer(System.out))
                .setErr(writer(System.err))
                .execute(arguments));
    }

    /** Commands print through its writers, so that a test can read what they say. */
    public static CommandLine commandLine() {
        return new CommandLine(new Kindred())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((misuse, arguments) -> explain(misuse))
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof CommandFailure
                            || failure instanceof StartupFailure
                            || failure instanceof Problem)) {
                        throw failure;
                    }
                    command.getErr().println("kindred: " + failure.getMessage());
                    return FAILED;
                });
    }

    private static int explain(ParameterException misuse) {
        CommandLine command = misuse.getCommandLine();
        command.getErr().println("kindred: " + misuse.getMessage());
        if (command.getSubcommands().isEmpty()) {
            command.getErr().println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
        } else {
            command.usage(command.getErr());
        }
        return MISUSED;
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(stream, true, UTF_8);
    }
}
