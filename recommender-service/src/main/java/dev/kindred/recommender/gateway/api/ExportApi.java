package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Compression;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.recommend.BatchLists;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.scenario.Mailings;
import dev.kindred.recommender.transfer.EventExport;
import dev.kindred.recommender.transfer.Export;
import dev.kindred.recommender.transfer.ExportFormat;
import dev.kindred.recommender.transfer.Exporter;
import dev.kindred.recommender.transfer.FeedbackExport;
import dev.kindred.recommender.transfer.ItemExport;
import dev.kindred.recommender.transfer.MailingExport;
import dev.kindred.recommender.transfer.RecommendationExport;
import dev.kindred.recommender.transfer.UserExport;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The stored data, and every user's list, as files. */
public final class ExportApi implements Api {
    /** Lets a client show progress. */
    public static final String ESTIMATED_ROWS = "X-Estimated-Rows";

    private static final List<String> OF_SCENARIOS = List.of("attributes", "item_id", "include_visitors", "dry_run");

    private final Exporter exporter;
    private final BatchLists lists;
    private final Optional<Mailings> mailings;

    /** @deprecated it knows no scenarios; the service gives it {@link Mailings} too */
    @Deprecated
    public ExportApi(Exporter exporter, BatchLists lists) {
        this(exporter, lists, Optional.empty());
    }

    @Internal
    public ExportApi(Exporter exporter, BatchLists lists, Optional<Mailings> mailings) {
        this.exporter = exporter;
        this.lists = lists;
        this.mailings = mailings;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                export(
                        "/export/items",
                        request -> new ItemExport(KeyFilter.of(request.verdict())
                                .map(KeyFilter::filter)
                                .orElse(Filter.ALL))),
                export("/export/feedback", request -> new FeedbackExport()),
                export("/export/events", request -> new EventExport()),
                export("/export/users", request -> new UserExport()),
                ListOptions.takenBy(Route.get("/export/recommendations", Policy.PRIVILEGED, this::recommendations))
                        .taking("format", "bom", "scenario", "param.*")
                        .taking(OF_SCENARIOS.toArray(String[]::new)));
    }

    @Override
    public String description() {
        return "export";
    }

    private Route export(String path, Function<Request, Export<?>> records) {
        return Route.get(path, Policy.PRIVILEGED, request -> send(records.apply(request), request))
                .taking("format", "bom");
    }

    private Future<Reply> recommendations(Request request) {
        Parameters given = request.query();
        Optional<String> name = given.text("scenario");
        if (name.isEmpty() || mailings.isEmpty()) {
            refuse(given, OF_SCENARIOS, "needs a scenario");
            if (name.isPresent() || !given.startingWith("param.").isEmpty()) {
                throw Problem.invalid(name.isPresent() ? "scenario" : "param.NAME", "needs a stored scenario");
            }
            return send(
                    new RecommendationExport(lists, ListOptions.query(Source.FOR_YOU, null, List.of(), request)),
                    request);
        }
        refuse(given, ListOptions.RULES, "cannot be given with a scenario, which has rules of its own");
        ScenarioOptions options = ScenarioOptions.read(given);
        boolean includeVisitors = given.flag("include_visitors");
        return mailings.get()
                .prepare(
                        name.get(),
                        scenario -> options.query(request.identity(), request.share(), Optional.empty(), scenario),
                        given.flag("dry_run"))
                .compose(mailing -> send(new MailingExport(mailing, includeVisitors), request));
    }

    private static void refuse(Parameters given, List<String> names, String cause) {
        for (String name : names) {
            if (!given.all(name).isEmpty()) {
                throw Problem.invalid(name, cause);
            }
        }
    }

    private Future<Reply> send(Export<?> export, Request request) {
        ExportFormat format =
                request.query().choice("format", ExportFormat.class).orElse(ExportFormat.CSV);
        boolean marked = request.query().flag("bom");
        if (marked && format != ExportFormat.CSV) {
            throw Problem.invalid("bom", "goes with the format csv only");
        }
        Reply head = head(export, format, Compression.isAccepted(request.http()));
        if (request.isHead()) {
            return Future.succeededFuture(head);
        }
        // The estimate counts the items outside a key's filter too.
        boolean counted = request.verdict().filter() == null;
        return exporter.send(
                        export,
                        format,
                        marked,
                        rows -> open(request, counted ? head.with(ESTIMATED_ROWS, Long.toString(rows)) : head))
                .map(Reply.STREAMED);
    }

    private static OutputStream open(Request request, Reply head) {
        Download download = new Download(request.http().response(), head.headers());
        try {
            return Compression.isAccepted(request.http()) ? Compression.onto(download) : download;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Reply head(Export<?> export, ExportFormat format, boolean compressed) {
        String file = export.name() + "." + format.extension();
        Reply head = new Reply(200, List.of(), null)
                .with(HttpHeaders.CONTENT_TYPE, format.mediaType())
                .with(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + file + "\"")
                .with(HttpHeaders.CACHE_CONTROL, "no-store");
        return compressed ? head.with(HttpHeaders.CONTENT_ENCODING, "gzip") : head;
    }
}
