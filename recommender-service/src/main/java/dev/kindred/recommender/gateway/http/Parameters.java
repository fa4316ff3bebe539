package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.NamedValues;
import dev.kindred.shared.startup.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A request's query parameters. Every getter refuses a wrong value with a 400 that names the parameter. */
public final class Parameters extends NamedValues {
    /** Starts the parameter that carries credentials. Any route takes it, and no action sees it. */
    @Internal
    public static final String ACCESS_TOKEN = "access_token=";

    private static final Parameters NONE = new Parameters(List.of());

    private record Parameter(String name, String value) {}

    private final List<Parameter> given;

    private Parameters(List<Parameter> given) {
        this.given = given;
    }

    static Parameters parse(@Nullable String query) {
        if (query == null) {
            return NONE;
        }
        List<Parameter> given = new ArrayList<>(2);
        int start = 0;
        while (start < query.length()) {
            int end = query.indexOf('&', start);
            end = end < 0 ? query.length() : end;
            if (end > start && !query.startsWith(ACCESS_TOKEN, start)) {
                given.add(parameter(query.substring(start, end)));
            }
            start = end + 1;
        }
        return new Parameters(given);
    }

    private static Parameter parameter(String pair) {
        int equals = pair.indexOf('=');
        String name = PercentCoding.decode("a parameter's name", equals < 0 ? pair : pair.substring(0, equals), true);
        String value = equals < 0 ? "" : PercentCoding.decode(name, pair.substring(equals + 1), true);
        String fault = Text.fault(value);
        if (fault != null) {
            throw Problem.invalid(name, fault);
        }
        return new Parameter(name, value);
    }

    void allowOnly(Set<String> names) {
        for (Parameter parameter : given) {
            String name = parameter.name();
            if (!names.contains(name)
                    && !names.contains(Route.ANY_PARAMETER)
                    && !names.contains(name.substring(0, name.indexOf('.') + 1) + Route.ANY_PARAMETER)) {
                String known = names.isEmpty() ? "none" : String.join(", ", new TreeSet<>(names));
                throw new Problem(
                        400,
                        "unknown_parameter",
                        "unknown parameter " + Text.quote(parameter.name()) + "; this route takes " + known);
            }
        }
    }

    /** The parameters whose names start with this, by the rest of their names. A route takes them as {@code start*}. */
    @Internal
    public Map<String, List<String>> startingWith(String start) {
        Map<String, List<String>> found = Map.of();
        for (Parameter parameter : given) {
            if (parameter.name().startsWith(start)) {
                found = found.isEmpty() ? new HashMap<>() : found;
                found.computeIfAbsent(parameter.name().substring(start.length()), name -> new ArrayList<>())
                        .add(parameter.value());
            }
        }
        return found;
    }

    @Override
    public List<String> all(String name) {
        List<String> values = List.of();
        for (Parameter parameter : given) {
            if (parameter.name().equals(name)) {
                values = values.isEmpty() ? new ArrayList<>() : values;
                values.add(parameter.value());
            }
        }
        return values;
    }

    public int limit(int fallback) {
        return parsed("limit", value -> Values.integer(value, 1, Limits.PAGE_ENTRIES))
                .orElse(fallback);
    }
}
