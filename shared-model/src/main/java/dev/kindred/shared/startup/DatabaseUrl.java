package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;
import dev.kindred.shared.database.Address;
import dev.kindred.shared.database.ConnectionOptions;
import dev.kindred.shared.database.UrlParser;
import io.vertx.pgclient.SslMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where PostgreSQL is, in the form that libpq reads. The host and port are the first that the URL names. */
public record DatabaseUrl(
        String host,
        int port,
        String database,
        String user,
        String password,
        SslMode sslMode,
        @Nullable Path rootCertificate,
        @Internal ConnectionOptions options) {

    @Internal
    public DatabaseUrl {}

    /** @deprecated Use {@link #parse}, which also reads further hosts and options. */
    @Deprecated
    public DatabaseUrl(
            String host,
            int port,
            String database,
            String user,
            String password,
            SslMode sslMode,
            @Nullable Path rootCertificate) {
        this(host, port, database, user, password, sslMode, rootCertificate, ConnectionOptions.DEFAULTS);
    }

    public static DatabaseUrl parse(String url) {
        return UrlParser.parse(url);
    }

    /** @param authorities certificates to trust in place of the URL's own */
    static DatabaseUrl parse(String url, Optional<Path> authorities) {
        return UrlParser.parse(url, authorities);
    }

    @Internal
    public List<Address> hosts() {
        return Stream.concat(Stream.of(new Address(host, port)), options.otherHosts().stream())
                .toList();
    }

    DatabaseUrl withStartWait(Duration wait) {
        return new DatabaseUrl(
                host, port, database, user, password, sslMode, rootCertificate, options.withStartWait(wait));
    }

    /** Leaves the credentials out. */
    @Override
    public String toString() {
        return hosts().stream().map(Address::toString).collect(Collectors.joining(",")) + "/" + database;
    }
}
