package dev.kindred.recommender.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.gateway.http.DeclaredCharset;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.transfer.ImportWorkers;
import dev.kindred.recommender.transfer.Upload;
import dev.kindred.recommender.transfer.rows.DateSpelling;
import dev.kindred.recommender.transfer.rows.DecimalMark;
import dev.kindred.recommender.transfer.rows.ReadOptions;
import dev.kindred.recommender.transfer.rows.Schema;
import dev.kindred.recommender.transfer.table.Hints;
import dev.kindred.recommender.transfer.table.Source;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns a request whose body is a file into typed rows on a worker thread. */
public final class Uploads implements AutoCloseable {
    private static final String[] PARAMETERS = {
        "on_error",
        "dry_run",
        "column",
        "header",
        "date_format",
        "time_zone",
        "decimal_mark",
        "list_separator",
        "infer_types",
        "encoding",
        "delimiter",
        "quotes",
        "sheet"
    };
    private static final int MAX_SEPARATOR_LENGTH = 4;
    private static final Pattern MAPPING = Pattern.compile("(?s)\\s*(\\w+)\\s*[=:](.*)");

    private enum OnError {
        FAIL,
        SKIP,
        EXPLAIN
    }

    private final ImportWorkers workers = new ImportWorkers();

    /** A route that takes a file and all the options for reading one. */
    public static Route route(String path, Policy policy, Function<Request, Future<Reply>> action) {
        return route(path, policy, action, List.of());
    }

    static Route route(String path, Policy policy, Function<Request, Future<Reply>> action, List<String> ownOptions) {
        return Route.post(path, policy, action)
                .taking(Stream.concat(Stream.of(PARAMETERS), ownOptions.stream())
                        .toArray(String[]::new));
    }

    public <T, R> Future<R> read(Request request, Schema<T> schema, ImportWorkers.Work<T, R> work) {
        HttpServerRequest http = request.http();
        String length = http.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (length != null && Long.parseLong(length) > Source.FILE_BYTES) {
            throw Problem.tooLarge(
                    "the file is larger than the limit of " + (Source.FILE_BYTES >> 30) + " GiB; split it");
        }
        String coding = requireNonNullElse(http.getHeader(HttpHeaders.CONTENT_ENCODING), "identity");
        if (!coding.matches("(?i)identity|(x-)?gzip")) {
            throw new Problem(
                    415, "unsupported_encoding", "the Content-Encoding may be gzip, not " + Text.quote(coding));
        }
        ReadOptions options = options(request);
        return workers.read(body(request), schema, options, work);
    }

    /** A client that waits for leave to send gets it only when a worker is free to read. */
    private static Upload body(Request request) {
        HttpServerRequest http = request.http();
        Context context = requireNonNull(Vertx.currentContext());
        AtomicBoolean started = new AtomicBoolean();
        Upload upload = new Upload(pieces -> context.runOnContext(ignored -> {
            // Once answered, the request is the gateway's again, which discards what is left of it.
            if (!http.response().ended() && !http.response().closed()) {
                (started.getAndSet(true) ? http : request.upload()).fetch(pieces);
            }
        }));
        http.handler(piece -> upload.offer(piece.getBytes()))
                .endHandler(end -> upload.end())
                .exceptionHandler(failure -> upload.abandon());
        if (http.response().closed()) {
            upload.abandon();
        } else {
            http.response().closeHandler(closed -> upload.abandon());
        }
        return upload;
    }

    private static ReadOptions options(Request request) {
        Parameters query = request.query();
        Hints hints = new Hints(
                query.parsed("encoding", Uploads::charset)
                        .or(() -> declaredCharset(request))
                        .orElse(null),
                query.parsed("delimiter", Uploads::delimiter).orElse(null),
                query.parsed("quotes", Values::flag).orElse(null),
                query.text("sheet").orElse(null));
        OnError onError = query.choice("on_error", OnError.class).orElse(OnError.FAIL);
        return new ReadOptions(
                hints,
                query.parsed("header", Values::flag).orElse(null),
                columns(query),
                query.parsed("date_format", DateSpelling::parse).orElse(null),
                query.parsed("time_zone", Uploads::zone).orElse(ReadOptions.DEFAULTS.timeZone()),
                query.choice("decimal_mark", DecimalMark.class).orElse(null),
                query.parsed("list_separator", Uploads::separator).orElse(ReadOptions.DEFAULTS.listSeparator()),
                query.parsed("infer_types", Values::flag).orElse(true),
                onError == OnError.SKIP,
                query.flag("dry_run") || onError == OnError.EXPLAIN,
                onError == OnError.EXPLAIN);
    }

    private static Map<String, String> columns(Parameters query) {
        Map<String, String> columns = new HashMap<>();
        for (String given : query.all("column")) {
            Matcher mapping = MAPPING.matcher(given);
            if (!mapping.matches()) {
                throw Problem.invalid("column", "must be FIELD=NAME or FIELD=POSITION, not " + Text.quote(given));
            }
            if (columns.put(mapping.group(1), mapping.group(2).strip()) != null) {
                throw Problem.invalid("column", "maps " + Text.quote(mapping.group(1)) + " more than once");
            }
        }
        return columns;
    }

    /** Many clients declare UTF-8 for any file, so that one is still checked against the content. */
    private static Optional<Charset> declaredCharset(Request request) {
        return DeclaredCharset.in(request.http())
                .filter(declared -> !declared.name().equalsIgnoreCase("binary"))
                .map(DeclaredCharset::charset)
                .filter(charset -> !charset.equals(UTF_8));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("must be an encoding such as utf-8, windows-1251 or shift_jis", e);
        }
    }

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("must be a zone such as Europe/Berlin or -05:00", e);
        }
    }

    private static String delimiter(String text) {
        String delimiter = separator(text);
        Values.require(
                delimiter.chars().noneMatch(c -> c == '"' || c == '\r' || c == '\n' || Character.isSurrogate((char) c)),
                "must not hold a quotation mark or a line break");
        return delimiter;
    }

    private static String separator(String text) {
        Values.require(
                !text.isEmpty() && text.length() <= MAX_SEPARATOR_LENGTH,
                "must be tab, or from 1 to " + MAX_SEPARATOR_LENGTH + " characters");
        return text.equals("tab") || text.equals("\\t") ? "\t" : text;
    }

    @Override
    public void close() {
        workers.close();
    }
}
