package dev.kindred.bench.serving;

import dev.kindred.bench.serving.JudgedSearches.Titled;
import dev.kindred.shared.json.Json;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.SingleInstanceLockFactory;
import org.apache.lucene.util.QueryBuilder;

/** What search is measured against: one Vert.x Web route on every core, which runs a stemmed BM25 query on one segment. */
public final class BareSearchServer extends VerticleBase {
    private static final int SHARED_FREE_PORT = -1;
    private static final String TITLE = "title";
    private static final Analyzer ENGLISH = new EnglishAnalyzer();

    private record Results(List<Titled> items) {}

    private final IndexSearcher searcher;
    private final List<Titled> items;
    private final AtomicInteger port;

    private BareSearchServer(IndexSearcher searcher, List<Titled> items, AtomicInteger port) {
        this.searcher = searcher;
        this.items = items;
        this.port = port;
    }

    /** The one argument is the data's folder. */
    public static void main(String[] arguments) throws IOException {
        List<Titled> items = JudgedSearches.read(Path.of(arguments[0])).items();
        ByteBuffersDirectory directory = new ByteBuffersDirectory(
                new SingleInstanceLockFactory(), ByteBuffersDataOutput::new, ByteBuffersDirectory.OUTPUT_AS_ONE_BUFFER);
        try (IndexWriter writer =
                new IndexWriter(directory, new IndexWriterConfig(ENGLISH).setMergePolicy(new LogDocMergePolicy()))) {
            for (Titled item : items) {
                writer.addDocument(List.of(new TextField(TITLE, item.title(), Field.Store.NO)));
            }
            writer.forceMerge(1);
        }
        IndexSearcher searcher = new IndexSearcher(DirectoryReader.open(directory));
        AtomicInteger port = new AtomicInteger();
        int cores = Runtime.getRuntime().availableProcessors();
        Vertx.vertx(new VertxOptions().setEventLoopPoolSize(cores).setPreferNativeTransport(true))
                .deployVerticle(
                        () -> new BareSearchServer(searcher, items, port), new DeploymentOptions().setInstances(cores))
                .await();
        System.out.println("The bare route is ready at http://127.0.0.1:" + port);
    }

    @Override
    public Future<?> start() {
        Router router = Router.router(vertx);
        router.get("/search")
                .handler(context -> context.response()
                        .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                        .end(Buffer.buffer(Json.write(search(context.request().getParam("q"))))));
        return vertx.createHttpServer(new HttpServerOptions()
                        .setHttp2ClearTextEnabled(false)
                        .setPerFrameWebSocketCompressionSupported(false)
                        .setPerMessageWebSocketCompressionSupported(false))
                .requestHandler(router)
                .listen(SHARED_FREE_PORT, "127.0.0.1")
                .onSuccess(server -> port.set(server.actualPort()));
    }

    private Results search(String text) {
        Query query = new QueryBuilder(ENGLISH).createBooleanQuery(TITLE, text);
        try {
            ScoreDoc[] best = query == null ? new ScoreDoc[0] : searcher.search(query, JudgedSearches.PLACES).scoreDocs;
            return new Results(Stream.of(best).map(hit -> items.get(hit.doc)).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
