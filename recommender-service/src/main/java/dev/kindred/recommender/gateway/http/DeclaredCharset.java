package dev.kindred.recommender.gateway.http;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The charset parameter of a request's Content-Type. */
@Internal
public record DeclaredCharset(String name) {
    private static final Pattern PARAMETER = Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\";\\s]+)");

    public static Optional<DeclaredCharset> in(HttpServerRequest request) {
        Matcher declared = PARAMETER.matcher(requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_TYPE), ""));
        return declared.find() ? Optional.of(new DeclaredCharset(declared.group(1))) : Optional.empty();
    }

    /** Refuses a name that is unknown. */
    public Charset charset() {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Problem.invalid("Content-Type", "names the unknown charset " + Text.quote(name));
        }
    }
}
