package dev.kindred.auth.oidc;

import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.PublicAddress;
import dev.kindred.shared.startup.Values;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a browser may be sent after signing in: anywhere under Kindred's own address or a listed one. */
record ReturnAddresses(PublicAddress own, List<URI> listed) {
    private static final int MAX_LENGTH = 1_024;
    private static final Pattern CLIMBS = Pattern.compile("(^|/)\\.\\.([/;]|$)|\\\\");

    static List<URI> parse(String value) {
        return Values.list(value).stream()
                .map(entry -> address(entry)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "must list addresses such as https://shop.example/account")))
                .toList();
    }

    String console() {
        return own.link("/console/").orElseThrow();
    }

    /** A path stands under Kindred's own address, with or without the prefix. */
    String require(@Nullable String wanted) {
        if (wanted == null) {
            return console();
        }
        String absolute = wanted;
        if (wanted.startsWith("/") && !wanted.startsWith("//")) {
            absolute = own.link(
                            wanted.startsWith(own.prefix() + "/")
                                    ? wanted.substring(own.prefix().length())
                                    : wanted)
                    .orElseThrow();
        }
        return address(absolute)
                .filter(url -> Stream.concat(own.link("/").stream().map(URI::create), listed.stream())
                        .anyMatch(base -> isUnder(url, base)))
                .map(URI::toASCIIString)
                .orElseThrow(() -> new Problem(
                        400,
                        "return_address_refused",
                        "return_to is not under Kindred's own address or one in KINDRED_OIDC_RETURN_URLS"));
    }

    private static boolean isUnder(URI url, URI base) {
        return url.getScheme().equals(base.getScheme())
                && url.getRawAuthority().equalsIgnoreCase(base.getRawAuthority())
                && (url.getRawPath() + "/").startsWith(base.getRawPath().replaceAll("/+$", "") + "/");
    }

    private static Optional<URI> address(String text) {
        try {
            return Optional.of(new URI(text))
                    .filter(url -> url.toASCIIString().length() <= MAX_LENGTH && text.matches("https?://.*"))
                    .filter(url -> url.getRawAuthority() != null
                            && !url.getRawAuthority().contains("@"))
                    .filter(url -> !CLIMBS.matcher(url.getPath()).find());
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }
}
