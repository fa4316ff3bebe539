package dev.kindred.standalone.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Options that are the API's parameters of the same names, passed on for the server to check. */
final class QueryOptions {
    private static final String NEGATION = "no_";
    /** {@code --param country=DE} is {@code param.country=DE}. */
    private static final String NAMED = "param";

    private QueryOptions() {}

    /** Each given option as name=value, and a flag --no-name as name=false. */
    static List<String> of(CommandSpec mixin) {
        List<String> parameters = new ArrayList<>();
        for (OptionSpec option : mixin.options()) {
            String name = option.longestName().substring("--".length()).replace('-', '_');
            for (String value : option.stringValues()) {
                parameters.add(parameter(name, value));
            }
        }
        return parameters;
    }

    private static String parameter(String name, String value) {
        if (name.startsWith(NEGATION)) {
            return name.substring(NEGATION.length()) + "=" + !Boolean.parseBoolean(value);
        }
        if (!name.equals(NAMED)) {
            return name + "=" + ApiClient.encode(value);
        }
        int sign = value.indexOf('=');
        if (sign < 1) {
            throw new CommandFailure("--param takes NAME=VALUE, as in country=DE");
        }
        return NAMED + "." + ApiClient.encode(value.substring(0, sign)) + "="
                + ApiClient.encode(value.substring(sign + 1));
    }
}
