package dev.kindred.standalone.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "scenario", description = "List, show or apply scenarios, for keeping them in files.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ScenarioCommand {

    private static final Pattern FILE = Pattern.compile("(?i)(.+)\\.(json|ya?ml)");
    private static final long MAX_FILE_BYTES = 1 << 20;

    private record Listed(List<Summary> items) {}

    private record Summary(
            String name,
            int version,
            @Nullable String source,
            @Nullable String description) {}

    @Spec
    private CommandSpec spec;

    @Command(name = "list", description = "List the scenarios.")
    void list(@Mixin ServerOptions server) {
        List<Summary> all = all(server.connect());
        PrintWriter out = spec.commandLine().getOut();
        if (all.isEmpty()) {
            out.println("There are no scenarios yet ('kindred scenario apply --help').");
            return;
        }
        TextTable table = new TextTable(List.of(
                TextTable.text("Name"),
                TextTable.number("Version"),
                TextTable.text("Source"),
                TextTable.text("Description")));
        all.forEach(each -> table.add(List.of(
                each.name(),
                Integer.toString(each.version()),
                requireNonNullElse(each.source(), "for_you"),
                requireNonNullElse(each.description(), ""))));
        table.print(out);
    }

    @Command(name = "show", description = "Print a scenario as JSON that 'apply' takes.")
    void show(
            @Parameters(paramLabel = "NAME", description = "The scenario's name.") String name,
            @Mixin ServerOptions server) {
        ObjectNode json = Json.readOwn(server.connect().get(path(name)), ObjectNode.class);
        spec.commandLine()
                .getOut()
                .println(json.remove(List.of("name", "version", "updated_at")).toPrettyString());
    }

    @Command(
            name = "apply",
            description =
                    "Store scenarios from JSON or YAML files. A file's name is the scenario's, unless the file has a 'name'.")
    void apply(
            @Parameters(arity = "1..*", paramLabel = "FILE", description = "A file, or a folder of them.")
                    List<Path> given,
            @Mixin ServerOptions server) {
        Map<String, Path> files = new LinkedHashMap<>();
        Map<String, ObjectNode> scenarios = new LinkedHashMap<>();
        for (Path file : given.stream().flatMap(path -> filesIn(path).stream()).toList()) {
            ObjectNode json = read(file);
            String name = json.path("name")
                    .asText(FILE.matcher(file.getFileName().toString()).replaceFirst("$1"));
            if (files.put(name, file) != null) {
                throw new CommandFailure("two files are for the scenario " + Text.quote(name) + "; nothing was stored");
            }
            scenarios.put(name, json);
        }
        ApiClient api = server.connect();
        Map<String, Integer> before = all(api).stream().collect(Collectors.toMap(Summary::name, Summary::version));
        scenarios.forEach((name, json) ->
                put(api, name, json, "?dry_run=true", files.get(name) + " was refused, and nothing was stored: "));
        scenarios.forEach((name, json) -> {
            int version = put(api, name, json, "", files.get(name) + ": ").version();
            String outcome =
                    !before.containsKey(name) ? "created" : before.get(name) == version ? "unchanged" : "changed";
            spec.commandLine().getOut().println(name + ": " + outcome + ", version " + version);
        });
    }

    private static Summary put(ApiClient api, String name, ObjectNode json, String query, String context) {
        try {
            return Json.readOwn(
                    api.readAll(api.send(
                            "PUT", path(name) + query, HttpRequest.BodyPublishers.ofByteArray(Json.write(json)))),
                    Summary.class);
        } catch (CommandFailure refusal) {
            throw new CommandFailure(context + firstLine(refusal), refusal);
        }
    }

    private static String firstLine(Exception failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }

    private static List<Summary> all(ApiClient api) {
        return Json.readOwn(api.get("/scenarios"), Listed.class).items();
    }

    private static String path(String name) {
        return "/scenarios/" + ApiClient.encode(Text.requireId("NAME", name));
    }

    private static List<Path> filesIn(Path path) {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> entries = Files.list(path)) {
            List<Path> files = entries.filter(
                            file -> FILE.matcher(file.getFileName().toString()).matches())
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new CommandFailure(path + " holds no .json or .yaml file");
            }
            return files;
        } catch (IOException e) {
            throw new CommandFailure("cannot read " + path + ": " + Values.reason(e), e);
        }
    }

    private static ObjectNode read(Path file) {
        try {
            if (Files.size(file) > MAX_FILE_BYTES) {
                throw new CommandFailure(file + " is larger than 1 MiB, and so no scenario");
            }
            String text = Values.fileText(file);
            JsonNode json = text.startsWith("{")
                    ? Json.read(text, JsonNode.class)
                    : YAMLMapper.builder()
                            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
                            .build()
                            .readTree(text);
            if (json instanceof ObjectNode object) {
                return object;
            }
            throw new CommandFailure(file + " must hold one scenario, as an object");
        } catch (Problem | JsonProcessingException e) {
            throw new CommandFailure(file + " cannot be read: " + Text.printable(firstLine(e)), e);
        } catch (IOException e) {
            throw new CommandFailure("cannot read " + file + ": " + Values.reason(e), e);
        }
    }
}
