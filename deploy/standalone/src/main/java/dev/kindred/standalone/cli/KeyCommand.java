package dev.kindred.standalone.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.KeyCalls.IssuedKey;
import dev.kindred.shared.auth.KeyCalls.KeyChanges;
import dev.kindred.shared.auth.KeyCalls.KeyPage;
import dev.kindred.shared.auth.KeyCalls.ListedKey;
import dev.kindred.shared.auth.KeyCalls.NewKey;
import dev.kindred.shared.auth.Scope;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import java.io.PrintWriter;
import java.net.http.HttpRequest;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "key", description = "Create, list, edit or revoke the keys that servers and pages call with.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class KeyCommand {
    private static final List<TextTable.Column> COLUMNS = Stream.of(
                    "Id", "Name", "Key", "Scopes", "Last used", "Origins", "Filter")
            .map(TextTable::text)
            .toList();

    private static final String FILTER =
            "The only items that the key and its visitors get, such as {\"attributes__shop\": \"acme\"}.";

    @Spec
    private CommandSpec spec;

    @Command(name = "create", description = "Create a key and print it. It cannot be shown again.", sortOptions = false)
    void create(
            @Parameters(paramLabel = "NAME", description = "What the key is for, such as storefront.") String name,
            @Option(
                            names = "--scope",
                            required = true,
                            split = ",",
                            paramLabel = "SCOPE",
                            converter = ScopeName.class,
                            description =
                                    "recommend, events, catalog, browser, metrics, reports or privacy; repeatable.")
                    List<Scope> scopes,
            @Option(
                            names = "--origin",
                            split = ",",
                            paramLabel = "URL",
                            description =
                                    "A site whose pages may use the key, such as https://shop.example; repeatable.")
                    @Nullable
                    List<String> origins,
            @Option(names = "--filter", paramLabel = "JSON", description = FILTER) @Nullable String filter,
            @Mixin ServerOptions server) {
        NewKey wanted = new NewKey(name, scopes, origins, parsed(filter));
        IssuedKey key = server.connect().post("/keys", wanted, IssuedKey.class);
        // The key alone goes to standard output, so that a script can take it.
        spec.commandLine().getOut().println(key.key());
        PrintWriter err = spec.commandLine().getErr();
        err.println("Created the key " + Text.quote(key.name()) + " with the id " + key.keyId()
                + ". It is not shown again.");
        if (key.scopes().contains(Scope.BROWSER) && key.origins().isEmpty()) {
            err.println("It has no --origin, so other sites' pages cannot use it.");
        }
    }

    @Command(name = "list", description = "List the keys, newest first.")
    void list(
            @Option(names = "--json", description = "Print the API's response instead of a table.") boolean json,
            @Mixin ServerOptions server) {
        byte[] response = server.connect().get("/keys?limit=1000");
        List<ListedKey> keys = Json.readOwn(response, KeyPage.class).items();
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(new String(response, UTF_8));
        } else if (keys.isEmpty()) {
            out.println("There are no keys yet ('kindred key create --help').");
        } else {
            TextTable table = new TextTable(COLUMNS);
            keys.forEach(key -> table.add(cells(key)));
            table.print(out);
        }
    }

    @Command(
            name = "edit",
            description = "Change a key's name, origins or filter. The key and its visitors go on working.",
            sortOptions = false)
    void edit(
            @Parameters(paramLabel = "ID", description = "The key's id, as 'kindred key list' shows it.") String id,
            @Option(names = "--name", paramLabel = "NAME", description = "The new name.") @Nullable String name,
            @Option(
                            names = "--origin",
                            split = ",",
                            paramLabel = "URL",
                            description = "Replaces all origins, so name those to keep too; repeatable.")
                    @Nullable
                    List<String> origins,
            @Option(names = "--no-origins", description = "Remove all origins.") boolean noOrigins,
            @Option(names = "--filter", paramLabel = "JSON", description = FILTER) @Nullable String filter,
            @Option(names = "--no-filter", description = "Let the key get all items.") boolean noFilter,
            @Mixin ServerOptions server) {
        if (noOrigins && origins != null) {
            throw new CommandFailure("give either --origin or --no-origins");
        }
        if (noFilter && filter != null) {
            throw new CommandFailure("give either --filter or --no-filter");
        }
        if (name == null && origins == null && !noOrigins && filter == null && !noFilter) {
            throw new CommandFailure(
                    "there is nothing to change; give --name, --origin, --no-origins, --filter or --no-filter");
        }
        KeyChanges changes = new KeyChanges(
                name, noOrigins ? List.of() : origins, noFilter ? NullNode.getInstance() : parsed(filter));
        ApiClient api = server.connect();
        byte[] response =
                api.readAll(api.send("PATCH", path(id), HttpRequest.BodyPublishers.ofByteArray(Json.write(changes))));
        TextTable table = new TextTable(COLUMNS);
        table.add(cells(Json.readOwn(response, ListedKey.class)));
        table.print(spec.commandLine().getOut());
    }

    @Command(name = "revoke", description = "Revoke a key, and its visitors' tokens, on every instance.")
    void revoke(
            @Parameters(paramLabel = "ID", description = "The key's id, as 'kindred key list' shows it.") String id,
            @Mixin ServerOptions server) {
        ApiClient api = server.connect();
        api.readAll(api.send("DELETE", path(id), HttpRequest.BodyPublishers.noBody()));
        spec.commandLine().getOut().println("Revoked the key " + Text.printable(id));
    }

    /** A script's unset variable must not pass for no filter, so a blank text is refused too. */
    private static @Nullable JsonNode parsed(@Nullable String filter) {
        try {
            return filter == null ? null : Json.read(filter, ObjectNode.class);
        } catch (Problem unreadable) {
            throw new CommandFailure("--filter must be a JSON object, such as '{\"attributes__shop\": \"acme\"}'");
        }
    }

    private static String path(String id) {
        return "/keys/" + ApiClient.encode(Text.requireId("ID", id));
    }

    static final class ScopeName implements CommandLine.ITypeConverter<Scope> {
        @Override
        public Scope convert(String name) {
            try {
                return Values.choice(name, Scope.class);
            } catch (IllegalArgumentException e) {
                throw new CommandLine.TypeConversionException(e.getMessage() + ", not " + Text.quote(name));
            }
        }
    }

    private static List<String> cells(ListedKey key) {
        return List.of(
                key.keyId(),
                key.name(),
                key.hint() + "...",
                key.scopes().stream().map(Scope::label).collect(Collectors.joining(",")),
                key.lastUsedAt() == null
                        ? "never"
                        : key.lastUsedAt().truncatedTo(ChronoUnit.SECONDS).toString(),
                String.join(" ", key.origins()),
                key.filter() == null ? "" : Json.writeString(key.filter()));
    }
}
