package dev.kindred.standalone.cli;

import dev.kindred.recommender.transfer.rows.doubt.Advice;
import dev.kindred.recommender.transfer.rows.doubt.Choice;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Turns the options that a refusal proposes into a command that can be pasted. */
final class ImportAdvice {
    private static final Pattern NUMBERED = Pattern.compile("\\. (?=\\(\\d{1,2}\\) )");
    private static final int MAX_ROWS = 10;

    private ImportAdvice() {}

    /** @param message a refusal's detail, and then a line for each bad row */
    static String withCommand(String message, CommandSpec command) {
        List<String> lines = message.lines().toList();
        Advice advice = Advice.parse(lines.get(0));
        if (advice.choices().isEmpty()) {
            return message;
        }
        StringBuilder text =
                new StringBuilder(NUMBERED.matcher(advice.refusal()).replaceAll(".\n  ")).append('.');
        lines.stream().skip(1).limit(MAX_ROWS).forEach(row -> text.append('\n').append(row));
        if (lines.size() > MAX_ROWS + 1) {
            text.append("\n  ...");
        }
        return text + "\nIf the guesses are right, run:\n  " + String.join(" ", words(command, advice.choices()));
    }

    private static List<String> words(CommandSpec command, List<Choice> choices) {
        List<String> words = new ArrayList<>(List.of(isLauncherHere() ? "./kindred" : "kindred", command.name()));
        command.positionalParameters()
                .forEach(parameter -> parameter.originalStringValues().forEach(value -> words.add(Shell.quote(value))));
        Set<String> replaced = choices.stream().map(Choice::key).collect(Collectors.toSet());
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptionsSet()) {
            String flag = option.longestName();
            String name = flag.substring("--".length());
            if (option.arity().max() == 0) {
                words.add(Boolean.FALSE.equals(option.getValue()) ? "--no-" + name : flag);
            } else if (name.equals("token")) {
                // Messages end up in logs.
                words.addAll(List.of(flag, "\"$TOKEN\""));
            } else {
                option.originalStringValues().stream()
                        .filter(value -> !replaced.contains(new Choice(name.replace('-', '_'), value).key()))
                        .forEach(value -> words.add(flag(flag, value)));
            }
        }
        choices.forEach(choice -> words.add(flag("--" + choice.option().replace('_', '-'), choice.value())));
        return words;
    }

    private static boolean isLauncherHere() {
        Path launcher = Path.of("kindred");
        return Files.isRegularFile(launcher) && Files.isExecutable(launcher);
    }

    private static String flag(String flag, String value) {
        return flag + (value.startsWith("-") ? "=" : " ") + Shell.quote(value);
    }
}
