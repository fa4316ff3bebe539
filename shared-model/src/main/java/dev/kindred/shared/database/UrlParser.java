package dev.kindred.shared.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.DatabaseUrl;
import dev.kindred.shared.startup.Values;
import io.vertx.pgclient.ChannelBinding;
import io.vertx.pgclient.SslMode;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads libpq's connection URIs. A parameter that Kindred would not honour is refused, and no value is echoed. */
@Internal
public final class UrlParser {
    private static final int DEFAULT_PORT = 5432;
    private static final int MAX_PORT = 65_535;
    private static final String SYSTEM_ROOTS = "system";
    private static final String FORM =
            "must look like postgres://user:password@host:port/database?sslmode=require, with special characters percent-encoded";
    private static final Pattern URL = Pattern.compile(
            "postgres(?:ql)?://(?<user>[^:@/]+)(?::(?<password>[^/]*))?@(?<hosts>[^@/?]+)/(?<database>[^?]+)(?:\\?(?<query>.*))?");
    private static final Pattern HOST = Pattern.compile("(?<host>\\[[^]]+]|[^:]+)(?::(?<port>\\d{1,5}))?");
    /** A comma may part the two TLS parameters too; elsewhere it belongs to a value. */
    private static final Pattern SEPARATOR = Pattern.compile("&|,\\s*(?=sslmode=|sslrootcert=|$)");

    private static final List<String> PARAMETERS = List.of(
            "sslmode",
            "sslrootcert",
            "channel_binding",
            "application_name",
            "connect_timeout",
            "options",
            "target_session_attrs");

    private final Map<String, String> parameters = new HashMap<>();

    private UrlParser(String query) {
        SEPARATOR
                .splitAsStream(query)
                .map(String::strip)
                .filter(pair -> !pair.isEmpty())
                .forEach(this::add);
    }

    public static DatabaseUrl parse(String url) {
        return parse(url, Optional.empty());
    }

    /** @param authorities the server's, for a URL that another program wrote and that cannot know where they are */
    public static DatabaseUrl parse(String url, Optional<Path> authorities) {
        Matcher parts = URL.matcher(url);
        Values.require(parts.matches(), FORM);
        List<Address> hosts = Arrays.stream(parts.group("hosts").split(",", -1))
                .map(UrlParser::address)
                .toList();
        UrlParser query = new UrlParser(requireNonNullElse(parts.group("query"), ""));
        authorities.ifPresent(query::trust);
        return new DatabaseUrl(
                hosts.get(0).host(),
                hosts.get(0).port(),
                startupValue("the database's name", parts.group("database")),
                startupValue("the user", parts.group("user")),
                decode(requireNonNullElse(parts.group("password"), "")),
                query.sslMode(),
                query.rootCertificate().orElse(null),
                new ConnectionOptions(
                        hosts.subList(1, hosts.size()),
                        query.channelBinding(),
                        query.find("application_name").filter(name -> !name.isEmpty()),
                        query.connectTimeout(),
                        query.find("options").filter(options -> !options.isEmpty()),
                        query.writableOnly(),
                        ConnectionOptions.DEFAULTS.startWait()));
    }

    private static Address address(String text) {
        Matcher parts = HOST.matcher(text);
        Values.require(parts.matches(), FORM);
        int port = parts.group("port") == null ? DEFAULT_PORT : Integer.parseInt(parts.group("port"));
        Values.require(port >= 1 && port <= MAX_PORT, "has a port outside 1 to 65535");
        return new Address(parts.group("host"), port);
    }

    private void add(String pair) {
        int equals = pair.indexOf('=');
        Values.require(equals > 0, FORM);
        String name = pair.substring(0, equals);
        Values.require(
                PARAMETERS.contains(name),
                (name.matches("[a-z_]{1,30}") ? "has the parameter " + name + ", but " : "")
                        + "takes only the parameters " + String.join(", ", PARAMETERS));
        parameters.put(name, startupValue(name, pair.substring(equals + 1)));
    }

    private void trust(Path authorities) {
        parameters.put("sslrootcert", authorities.toAbsolutePath().toString());
        parameters.putIfAbsent("sslmode", "verify-full");
        Values.require(
                sslMode() != SslMode.DISABLE, "has sslmode=disable, so KINDRED_DATABASE_CA_FILE would not be used");
    }

    private Optional<String> find(String name) {
        return Optional.ofNullable(parameters.get(name));
    }

    private SslMode sslMode() {
        boolean systemRoots = SYSTEM_ROOTS.equals(parameters.get("sslrootcert"));
        String value = find("sslmode").orElse(systemRoots ? "verify-full" : "prefer");
        SslMode mode = Arrays.stream(SslMode.values())
                .filter(candidate -> candidate.value.equals(value))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "has an sslmode other than disable, allow, prefer, require, verify-ca or verify-full"));
        Values.require(
                !systemRoots || mode == SslMode.VERIFY_FULL,
                "has sslrootcert=system, which needs sslmode=verify-full: anyone can get a public certificate");
        return mode;
    }

    private Optional<Path> rootCertificate() {
        Optional<Path> file =
                find("sslrootcert").filter(name -> !name.equals(SYSTEM_ROOTS)).map(Path::of);
        Values.require(file.map(Files::isReadable).orElse(true), "has an sslrootcert that cannot be read");
        return file;
    }

    private ChannelBinding channelBinding() {
        String value = find("channel_binding").orElse("prefer");
        Values.require(
                value.matches("disable|prefer|require"), "has a channel_binding other than disable, prefer or require");
        Values.require(
                !value.equals("require") || sslMode() != SslMode.DISABLE,
                "has channel_binding=require, which needs TLS, and sslmode=disable");
        return ChannelBinding.valueOf(value.toUpperCase(Locale.ROOT));
    }

    private Duration connectTimeout() {
        String value = find("connect_timeout").orElse("0");
        Values.require(value.matches("\\d{1,5}"), "has a connect_timeout that is not a whole number of seconds");
        Duration timeout = Duration.ofSeconds(Integer.parseInt(value));
        return timeout.isZero() ? ConnectionOptions.DEFAULTS.connectTimeout() : timeout;
    }

    private boolean writableOnly() {
        String value = find("target_session_attrs").orElse("any");
        Values.require(
                value.matches("any|read-write|primary"),
                "has a target_session_attrs other than any, read-write or primary; Kindred must be able to write");
        return !value.equals("any");
    }

    /** The startup message ends a value with a zero byte, so the rest would be read as another parameter. */
    private static String startupValue(String name, String part) {
        String value = decode(part);
        Values.require(value.indexOf('\0') < 0, "has a zero byte in " + name);
        return value;
    }

    private static String decode(String part) {
        Values.require(!part.matches(".*%(?!\\p{XDigit}{2}).*"), FORM);
        return URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
    }
}
