package dev.kindred.shared.startup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.vertx.pgclient.SslMode;
import java.net.URL;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where PostgreSQL is, in the form that libpq reads. */
public record DatabaseUrl(
        String host,
        int port,
        String database,
        String user,
        String password,
        SslMode sslMode,
        @Nullable Path rootCertificate) {
    private static final int DEFAULT_PORT = 5432;
    private static final String FORM =
            "must look like postgres://user:password@host:port/database?sslmode=require, with special characters percent-encoded";
    private static final Pattern URL = Pattern.compile(
            "postgres(?:ql)?://(?<user>[^:@/]+)(?::(?<password>[^/]*))?@(?<host>\\[[^]]+]|[^:@/?]+)(?::(?<port>\\d{1,5}))?/(?<database>[^?]+)(?:\\?(?<query>.*))?");

    public static DatabaseUrl parse(String url) {
        Matcher parts = URL.matcher(url);
        Values.require(parts.matches(), FORM);
        SslMode sslMode = SslMode.PREFER;
        Path rootCertificate = null;
        for (String option :
                Values.list(requireNonNullElse(parts.group("query"), "").replace('&', ','))) {
            String value = decode(option.substring(option.indexOf('=') + 1));
            if (option.startsWith("sslmode=")) {
                sslMode = sslMode(value);
            } else {
                Values.require(option.startsWith("sslrootcert="), "takes only the options sslmode and sslrootcert");
                rootCertificate = Path.of(value);
                Values.require(Files.isReadable(rootCertificate), "has an sslrootcert that cannot be read");
            }
        }
        int port = parts.group("port") == null ? DEFAULT_PORT : Integer.parseInt(parts.group("port"));
        Values.require(port >= 1 && port <= NodeSettings.MAX_PORT, "has a port outside 1 to 65535");
        String password = decode(requireNonNullElse(parts.group("password"), ""));
        return new DatabaseUrl(
                parts.group("host"),
                port,
                decode(parts.group("database")),
                decode(parts.group("user")),
                password,
                sslMode,
                rootCertificate);
    }

    private static SslMode sslMode(String value) {
        return Arrays.stream(SslMode.values())
                .filter(mode -> mode.value.equals(value))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "has an sslmode other than disable, allow, prefer, require, verify-ca or verify-full"));
    }

    private static String decode(String part) {
        Values.require(!part.matches(".*%(?!\\p{XDigit}{2}).*"), FORM);
        return URLDecoder.decode(part.replace("+", "%2B"), UTF_8);
    }

    /** Leaves the credentials out. */
    @Override
    public String toString() {
        return host + ":" + port + "/" + database;
    }
}
