package dev.kindred.shared.startup;

import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.http.ClientAuth;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Mutual TLS on the event bus: a member is whoever holds a certificate from this authority. */
public record BusTls(Path certificate, Path key, Path authority) {
    private static final String CERTIFICATE = "CLUSTER_TLS_CERT";
    private static final String KEY = "CLUSTER_TLS_KEY";
    private static final String AUTHORITY = "CLUSTER_TLS_CA";

    static Optional<BusTls> read(Settings settings) {
        Optional<Path> certificate = settings.optional(
                CERTIFICATE,
                "A PEM file with this member's certificate. Turns on mutual TLS on the event bus.",
                path -> pem(path, "CERTIFICATE"));
        Optional<Path> key = settings.optional(
                KEY, "A PEM file with that certificate's private key.", path -> pem(path, "PRIVATE KEY"));
        Optional<Path> authority = settings.optional(
                AUTHORITY,
                "A PEM file with the authorities whose certificates admit a member. Use one that signs nothing else.",
                path -> pem(path, "CERTIFICATE"));
        List<String> names = List.of(CERTIFICATE, KEY, AUTHORITY);
        if (names.stream().anyMatch(settings::isSet)) {
            names.stream()
                    .filter(name -> !settings.isSet(name))
                    .forEach(name -> settings.reject(name, "is required with the other KINDRED_CLUSTER_TLS settings"));
        }
        return certificate.isPresent() && key.isPresent() && authority.isPresent()
                ? Optional.of(new BusTls(certificate.get(), key.get(), authority.get()))
                : Optional.empty();
    }

    private static Path pem(String path, String content) {
        try {
            Values.require(
                    Values.fileText(Path.of(path)).contains(content + "-----"),
                    "must name a PEM file with a " + content.toLowerCase(Locale.ROOT));
            return Path.of(path).toAbsolutePath();
        } catch (IOException e) {
            throw new IllegalArgumentException("names a file that cannot be read: " + Values.reason(e), e);
        }
    }

    void applyTo(EventBusOptions options) {
        options.setSsl(true)
                .setClientAuth(ClientAuth.REQUIRED)
                // Unlike the other clients of Vert.x, the event bus trusts any server unless it is told not to.
                .setTrustAll(false)
                .setKeyCertOptions(new PemKeyCertOptions()
                        .setCertPath(certificate.toString())
                        .setKeyPath(key.toString()))
                .setTrustOptions(new PemTrustOptions().addCertPath(authority.toString()));
    }
}
