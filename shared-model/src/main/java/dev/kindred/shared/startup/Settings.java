package dev.kindred.shared.startup;

import dev.kindred.shared.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Reads {@code KINDRED_*} variables. A wrong value is noted and its default returned, so that {@link #check} can name
 * every wrong one at once. Each read also declares the setting, which is where the documented table comes from.
 *
 * <p>Parsers refuse a value with an {@link IllegalArgumentException} whose message continues the setting's name.
 */
public final class Settings {
    public static final String PREFIX = "KINDRED_";
    private static final String FILE_SUFFIX = "_FILE";

    /** One row of the documented table. */
    public record Declaration(String name, String fallback, String description) {}

    private final Map<String, String> environment;
    private final Map<String, Declaration> declared = new LinkedHashMap<>();
    private final Set<String> known = new HashSet<>();
    private final Set<String> secrets = new HashSet<>();
    private final Set<String> askedFiles = new LinkedHashSet<>();
    private final Set<String> faults = new LinkedHashSet<>();

    public Settings(Map<String, String> environment) {
        this.environment = Map.copyOf(environment);
    }

    public <T> T get(String name, String fallback, String description, Function<String, T> parser) {
        declared.putIfAbsent(name, new Declaration(PREFIX + name, fallback, description));
        return raw(name).flatMap(value -> parse(name, value, parser, false)).orElseGet(() -> parser.apply(fallback));
    }

    public <T> Optional<T> optional(String name, String description, Function<String, T> parser) {
        declared.putIfAbsent(name, new Declaration(PREFIX + name, "", description));
        return raw(name).flatMap(value -> parse(name, value, parser, false));
    }

    /** Like {@link #optional}, but the value is never echoed and may come from the file that NAME_FILE names. */
    public <T> Optional<T> secret(String name, String description, Function<String, T> parser) {
        declared.putIfAbsent(name, new Declaration(PREFIX + name, "", description + " Also as `_FILE`."));
        secrets.add(name);
        Optional<String> direct = raw(name);
        Optional<Path> file = secretFile(name);
        if (direct.isPresent() && file.isPresent()) {
            reject(name, "and " + PREFIX + name + FILE_SUFFIX + " are both set; keep one");
        }
        return direct.flatMap(value -> parse(name, value, parser, true))
                .or(() -> file.flatMap(path -> read(name + FILE_SUFFIX, path))
                        .flatMap(value -> parse(name + FILE_SUFFIX, value, parser, true)));
    }

    /** The file that a secret comes from, for secrets that are read again while running. */
    public Optional<Path> secretFile(String name) {
        return raw(name + FILE_SUFFIX).map(Path::of);
    }

    public Duration duration(String name, String fallback, String description) {
        return get(name, fallback, description, Values::positiveDuration);
    }

    public int integer(String name, int fallback, int min, int max, String description) {
        return get(name, Integer.toString(fallback), description, value -> Values.integer(value, min, max));
    }

    public boolean flag(String name, boolean fallback, String description) {
        return get(name, Boolean.toString(fallback), description, Values::flag);
    }

    /** A NAME_FILE for a setting that is no secret is a fault, as it would pass for set and never be read. */
    public boolean isSet(String name) {
        boolean inFile = secretFile(name).isPresent();
        if (inFile) {
            askedFiles.add(name);
        }
        return raw(name).isPresent() || inFile;
    }

    /** Notes a fault that no parser can see, such as two settings that contradict each other. */
    public void reject(String name, String cause) {
        faults.add(PREFIX + name + " " + cause);
    }

    public void check() {
        askedFiles.stream()
                .filter(name -> declared.containsKey(name)
                        && !secrets.contains(name)
                        && raw(name).isEmpty())
                .forEach(name -> reject(name + FILE_SUFFIX, "is not a setting; use " + PREFIX + name));
        if (!faults.isEmpty()) {
            throw new StartupFailure("wrong settings:\n  " + String.join("\n  ", faults));
        }
    }

    public List<Declaration> declarations() {
        return List.copyOf(declared.values());
    }

    /** Variables with Kindred's prefix that nothing has read: most likely typos. */
    public List<String> unread() {
        return environment.keySet().stream()
                .filter(name -> name.startsWith(PREFIX) && !known.contains(name))
                .sorted()
                .toList();
    }

    private Optional<String> raw(String name) {
        known.add(PREFIX + name);
        return Optional.ofNullable(environment.get(PREFIX + name))
                .map(String::strip)
                .filter(value -> !value.isEmpty());
    }

    private Optional<String> read(String name, Path file) {
        try {
            return Optional.of(Values.fileText(file));
        } catch (IOException e) {
            reject(name, "names " + file + ", which cannot be read: " + Values.reason(e));
            return Optional.empty();
        }
    }

    private <T> Optional<T> parse(String name, String value, Function<String, T> parser, boolean secret) {
        try {
            return Optional.of(parser.apply(value));
        } catch (IllegalArgumentException e) {
            reject(name, e.getMessage() + (secret ? "" : " (it is " + Text.quote(value) + ")"));
            return Optional.empty();
        }
    }
}
