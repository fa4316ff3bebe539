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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request's query parameters. Every getter refuses a wrong value with a 400 that names the parameter. */
public final class Parameters extends NamedValues {
    /** Starts the parameter that carries credentials. Any route takes it, and no action sees it. */
    @Internal
    public static final String ACCESS_TOKEN = "access_token=";

    private static final Parameters NONE = new Parameters(List.of());
    private static final Pattern NUMBERED = Pattern.compile("(\\d{1,4})\\.(.+)", Pattern.DOTALL);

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
            if (!isAmong(names, parameter.name())) {
                throw unknown(parameter, "this route takes " + (names.isEmpty() ? "none" : listed(names)));
            }
        }
    }

    private static boolean isAmong(Set<String> names, String name) {
        return names.contains(name)
                || names.contains(Route.ANY_PARAMETER)
                || names.contains(name.substring(0, name.indexOf('.') + 1) + Route.ANY_PARAMETER);
    }

    private static String listed(Set<String> names) {
        return String.join(", ", new TreeSet<>(names));
    }

    private static Problem unknown(Parameter parameter, String hint) {
        return new Problem(400, "unknown_parameter", "unknown parameter " + Text.quote(parameter.name()) + "; " + hint);
    }

    /** For each number below the count, the parameters written as {@code start + number + "." + name}, by that name. */
    @Internal
    public List<Parameters> numbered(String start, int count, Set<String> names) {
        List<List<Parameter>> found =
                Stream.<List<Parameter>>generate(ArrayList::new).limit(count).toList();
        for (Parameter parameter : given) {
            if (parameter.name().startsWith(start)) {
                Matcher parts = NUMBERED.matcher(parameter.name().substring(start.length()));
                if (!parts.matches() || Integer.parseInt(parts.group(1)) >= count || !isAmong(names, parts.group(2))) {
                    throw unknown(
                            parameter,
                            "write %sN.NAME, where N is from 0 to %d and NAME is one of %s"
                                    .formatted(start, count - 1, listed(names)));
                }
                found.get(Integer.parseInt(parts.group(1))).add(new Parameter(parts.group(2), parameter.value()));
            }
        }
        return found.stream().map(Parameters::new).toList();
    }

    /** These, and those of the others whose names are not among these. */
    @Internal
    public Parameters over(Parameters others) {
        Set<String> own = given.stream().map(Parameter::name).collect(Collectors.toSet());
        List<Parameter> all = new ArrayList<>(given);
        others.given.stream().filter(other -> !own.contains(other.name())).forEach(all::add);
        return new Parameters(all);
    }

    @Internal
    public boolean isEmpty() {
        return given.isEmpty();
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
