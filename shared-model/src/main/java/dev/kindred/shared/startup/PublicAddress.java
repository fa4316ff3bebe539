package dev.kindred.shared.startup;

import static java.util.Objects.requireNonNullElse;

import java.net.URL;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How the outside world reaches Kindred.
 *
 * @param origin scheme, host and port for absolute links; never taken from a request
 * @param prefix the path that all routes stand under: empty, or starting with a slash and not ending in one
 */
public record PublicAddress(Optional<String> origin, String prefix, boolean forceHttps) {
    private static final Pattern URL =
            Pattern.compile("(https?://(?:[\\w.-]+|\\[[\\p{XDigit}:]+])(?::\\d{1,5})?)(/[^?#]*)?");
    private static final Pattern PREFIX = Pattern.compile("(/[\\w~-][\\w.~-]*)*");

    public static PublicAddress read(Settings settings) {
        Optional<Matcher> url = settings.optional(
                "PUBLIC_URL",
                "The address that browsers use, for links in mail and redirects. An `https` one makes cookies Secure without turning on HSTS.",
                PublicAddress::url);
        Optional<String> prefix = settings.optional(
                "ROUTE_PREFIX",
                "A path such as `/kindred` that a proxy serves Kindred under, whether it strips it or not. Defaults to the path of the public URL.",
                PublicAddress::prefix);
        boolean forceHttps =
                settings.flag("FORCE_HTTPS", false, "Makes links `https` and cookies Secure, and sends HSTS.");
        Optional<String> urlPath =
                url.map(parts -> parts.group(2)).map(PublicAddress::prefix).filter(path -> !path.isEmpty());
        if (urlPath.isPresent() && prefix.isPresent() && !urlPath.equals(prefix)) {
            settings.reject("ROUTE_PREFIX", "differs from the path of KINDRED_PUBLIC_URL");
        }
        Optional<String> origin =
                url.map(parts -> forceHttps ? parts.group(1).replace("http://", "https://") : parts.group(1));
        return new PublicAddress(origin, prefix.or(() -> urlPath).orElse(""), forceHttps);
    }

    /** The absolute address of a route, if the public URL is set. */
    public Optional<String> link(String path) {
        return origin.map(start -> start + prefix + path);
    }

    public boolean isHttps() {
        return forceHttps
                || origin.filter(start -> start.startsWith("https://")).isPresent();
    }

    private static Matcher url(String value) {
        Matcher parts = URL.matcher(value);
        Values.require(parts.matches(), "must be an address such as https://example.com/kindred");
        prefix(requireNonNullElse(parts.group(2), ""));
        return parts;
    }

    private static String prefix(String value) {
        String path = ("/" + value).replaceAll("^/+", "/").replaceAll("/+$", "");
        Values.require(PREFIX.matcher(path).matches(), "must have a plain path such as /kindred");
        return path;
    }
}
