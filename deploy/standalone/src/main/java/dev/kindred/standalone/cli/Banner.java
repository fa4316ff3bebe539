package dev.kindred.standalone.cli;

import dev.kindred.auth.AuthService;
import dev.kindred.recommender.RecommenderService;
import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Server;
import dev.kindred.shared.startup.Settings;
import dev.kindred.standalone.Standalone;
import dev.kindred.standalone.demo.DemoData;
import dev.kindred.standalone.demo.DemoLoader;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a server says when it is ready: where it is, and what to try first. It never prints a service token. */
final class Banner {
    private Banner() {}

    static void print(PrintWriter out, Settings settings, Standalone kindred, Server server) {
        List<String> lines = new ArrayList<>();
        // Scripts wait for the words below before they start the next member, so those cannot wait for that member.
        server.node().health().obstacle().ifPresent(fault -> {
            lines.add("Waiting: " + fault + ".");
            lines.add("Until then, /health/ready answers 503. After that,");
        });
        lines.add("Kindred is ready at " + server.url());
        NodeSettings node = server.node().settings();
        if (kindred.service(RecommenderService.class).isPresent()
                && !node.cluster().clustered()) {
            Optional<DemoLoader> demo = kindred.service(DemoLoader.class);
            lines.add("  Data      "
                    + node.databaseUrl()
                            .map(url -> "PostgreSQL at " + url)
                            .orElse(node.data().root().toString()));
            demo.ifPresent(loader -> lines.add("  Demo      "
                    + (loader.loaded()
                            ? "loaded synthetic films and viewers"
                            : "the database has data already, and was left as it is")));
            lines.add("  API docs  " + server.url() + "/docs");
            kindred.service(AuthService.class).ifPresent(auth -> {
                // A database with real data gets no administrator, and no key.
                boolean ownData = demo.filter(DemoLoader::loaded).isPresent() || auth.hasDemoAdministrator();
                lines.addAll(ownData ? demoLinks(auth, server) : console(auth, server));
            });
            lines.add("");
            lines.add("Try it:");
            String path = demo.isPresent() ? "/recommend/" + DemoData.FIRST_USER : "/model";
            lines.add("  curl -H \"Authorization: Bearer " + token(settings, node.data()) + "\" "
                    + Shell.quote(server.url() + path));
        }
        // One write, so that whoever waits for the first line can read the rest.
        out.println(String.join(System.lineSeparator(), lines));
    }

    private static List<String> demoLinks(AuthService auth, Server server) {
        List<String> lines = new ArrayList<>();
        auth.demoSignInPath().ifPresent(path -> lines.add("  Console   " + link(server, path) + " (signs in once)"));
        auth.demoShopKey().ifPresent(key -> lines.add("  Shop      " + link(server, "/shop/index.html?key=" + key)));
        return lines;
    }

    private static List<String> console(AuthService auth, Server server) {
        String address = "  Console   " + link(server, "/console/");
        if (!auth.lacksAdministrator()) {
            return List.of(address);
        }
        return List.of(
                address,
                "            Nobody can sign in yet. Create an administrator with:",
                "            kindred admin create you@example.com" + serverOptions(server));
    }

    /** What a client command needs in order to find this server and its token. */
    private static String serverOptions(Server server) {
        DataDirectory data = server.node().settings().data();
        if (data.find(DataDirectory.SERVER_URL).isEmpty()) {
            return " --url " + Shell.quote(server.url());
        }
        Path root = data.root().toAbsolutePath().normalize();
        return root.equals(Path.of("kindred-data").toAbsolutePath())
                ? ""
                : " --data-dir " + Shell.quote(root.toString());
    }

    private static String link(Server server, String path) {
        return server.node().settings().address().link(path).orElse(server.url() + path);
    }

    /** A shell expression for the first service token. */
    private static String token(Settings settings, DataDirectory data) {
        Optional<Path> file = settings.secretFile("S2S_TOKENS");
        if (file.isPresent()) {
            return "$(grep -o '[^, [:cntrl:]]\\{16,\\}' "
                    + Shell.quote(file.get().toAbsolutePath().toString()) + " | head -n 1)";
        }
        return settings.isSet("S2S_TOKENS")
                ? "${KINDRED_S2S_TOKENS%%,*}"
                : "$(cat "
                        + Shell.quote(
                                data.root().resolve(DataDirectory.SERVICE_TOKEN).toString()) + ")";
    }
}
