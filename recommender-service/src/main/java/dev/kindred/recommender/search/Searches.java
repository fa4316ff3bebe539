package dev.kindred.recommender.search;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.queries.Lessons;
import dev.kindred.recommender.queries.ServedSearch;
import dev.kindred.recommender.queries.SynonymSet;
import dev.kindred.recommender.queries.Synonyms;
import dev.kindred.recommender.search.index.IndexSnapshot;
import dev.kindred.recommender.search.index.ItemIndex;
import dev.kindred.recommender.search.text.Language;
import dev.kindred.recommender.search.text.Thesaurus;
import dev.kindred.recommender.search.text.Wording;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Workers;
import io.vertx.core.Future;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps this instance ready to search. Nothing is built, and no thread runs, before the first search. From then on one thread
 * lets the index follow the catalogue.
 */
@Internal
public final class Searches implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Searches.class);

    /** Edits gather for so long, since each new snapshot forgets the words that were looked up. */
    private static final long GATHER_MILLIS = 200;

    private static final long RETRY_MILLIS = 10_000;
    private static final long WAIT_SECONDS = 20;

    private record Ready(IndexSnapshot index, AttributeSettings settings, Synonyms synonyms, Thesaurus thesaurus) {}

    private final Models models;
    private final Wording wording;
    private final Supplier<Synonyms> synonyms;
    private final Supplier<Lessons> lessons;
    private final Consumer<ServedSearch> log;
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1,
            task -> {
                Thread made = new Thread(task, "kindred-search-1");
                made.setDaemon(true);
                return made;
            },
            new ThreadPoolExecutor.DiscardPolicy());
    private final AtomicBoolean scheduled = new AtomicBoolean();

    /** The update that searches wait for, until it starts. */
    private final AtomicReference<@Nullable CompletableFuture<Ready>> awaited = new AtomicReference<>();

    private volatile boolean wanted;
    private volatile @Nullable Ready ready;
    private @Nullable ItemIndex index;

    public Searches(
            Models models,
            Language language,
            Supplier<Synonyms> synonyms,
            Supplier<Lessons> lessons,
            Consumer<ServedSearch> log) {
        this.models = models;
        this.wording = new Wording(language);
        this.synonyms = synonyms;
        this.lessons = lessons;
        this.log = log;
        models.onChange(() -> followIn(GATHER_MILLIS));
    }

    /** Without synonyms, and with nothing learned or logged. */
    public static Searches plain(Models models) {
        return new Searches(models, Language.EN, () -> Synonyms.NONE, () -> Lessons.NONE, served -> {});
    }

    /** Waits for the first build, and for new synonyms or attribute settings. It never waits for an item's edit. */
    @SuppressWarnings("ReferenceEquality") // Synonyms are replaced whenever they change.
    public Future<Searcher> searcher() {
        Ready now = ready;
        if (now != null && now.synonyms == synonyms.get() && now.settings.equals(models.attributes())) {
            return Future.succeededFuture(searcher(now));
        }
        models.current();
        wanted = true;
        CompletableFuture<Ready> mine = new CompletableFuture<>();
        CompletableFuture<Ready> earlier = awaited.compareAndExchange(null, mine);
        if (earlier == null) {
            thread.execute(this::update);
        }
        return Workers.onCallersContext(requireNonNullElse(earlier, mine))
                .timeout(WAIT_SECONDS, TimeUnit.SECONDS)
                .map(this::searcher)
                .recover(failure -> Future.failedFuture(
                        failure instanceof TimeoutException
                                ? Problem.unavailable("model_loading", "the search index is still being built")
                                : failure));
    }

    private Searcher searcher(Ready state) {
        return new Searcher(state.index, wording, state.thesaurus, lessons.get());
    }

    public void note(ServedSearch served) {
        log.accept(served);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // An update logs its own failure.
    private void followIn(long millis) {
        if (wanted && scheduled.compareAndSet(false, true)) {
            thread.schedule(
                    () -> {
                        scheduled.set(false);
                        update();
                    },
                    millis,
                    TimeUnit.MILLISECONDS);
        }
    }

    private void update() {
        CompletableFuture<Ready> waiting = requireNonNullElse(awaited.getAndSet(null), new CompletableFuture<>());
        try {
            Ready updated = updated(ready);
            ready = updated;
            waiting.complete(updated);
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            // Lucene closes a writer that has failed. The last snapshot serves until a new index is built.
            closeIndex();
            waiting.completeExceptionally(failure);
            if (!thread.isShutdown()) {
                LOG.warn("Could not update the search index", failure);
            }
            if (ready != null) {
                followIn(RETRY_MILLIS);
            }
        }
    }

    private Ready updated(@Nullable Ready before) throws IOException {
        if (index == null) {
            index = new ItemIndex(wording);
        }
        AttributeSettings settings = models.attributes();
        Synonyms sets = synonyms.get();
        return new Ready(
                index.follow(models.current(), settings),
                settings,
                sets,
                before != null && before.synonyms.equals(sets)
                        ? before.thesaurus
                        : Thesaurus.of(
                                sets.sets().stream().map(SynonymSet::words).toList(), wording));
    }

    private void closeIndex() {
        IOUtils.closeWhileHandlingException(index);
        index = null;
    }

    @Override
    public void close() {
        thread.shutdownNow();
        try {
            if (thread.awaitTermination(WAIT_SECONDS, TimeUnit.SECONDS)) {
                closeIndex();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
