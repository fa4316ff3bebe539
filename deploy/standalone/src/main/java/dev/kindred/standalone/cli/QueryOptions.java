package dev.kindred.standalone.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Options that are the API's parameters of the same names, passed on for the server to check. */
final class QueryOptions {
    private QueryOptions() {}

    /** Each given option as name=value. */
    static List<String> of(CommandSpec mixin) {
        List<String> parameters = new ArrayList<>();
        for (OptionSpec option : mixin.options()) {
            String name = option.longestName().substring("--".length()).replace('-', '_');
            option.stringValues().forEach(value -> parameters.add(name + "=" + ApiClient.encode(value)));
        }
        return parameters;
    }
}
