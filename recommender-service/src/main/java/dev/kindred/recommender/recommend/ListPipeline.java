package dev.kindred.recommender.recommend;

import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.load.Loader;
import dev.kindred.recommender.recommend.query.Outcome;
import dev.kindred.recommender.recommend.query.PageQuery;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.ValuesQuery;
import dev.kindred.recommender.recommend.rank.RankedItems;
import dev.kindred.recommender.recommend.rank.RankedValues;
import dev.kindred.recommender.recommend.rank.Ranker;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.retrieve.FieldValues;
import dev.kindred.recommender.recommend.retrieve.TakenItems;
import dev.kindred.recommender.recommend.rules.ArrangedPage;
import dev.kindred.recommender.recommend.rules.RuleStage;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.recommend.write.ValuesWriter;
import dev.kindred.recommender.recommend.write.WrittenList;
import dev.kindred.recommender.recommend.write.WrittenRow;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.util.List;

/**
 * The one path of every list: load, retrieve, rank, rules, write. Each stage is a package, and none knows of a later one.
 * A page loads once, and its rows share one set of taken items; any other list is a page of one row. An export
 * brings the user's events, and writes rows instead of bytes.
 */
final class ListPipeline {

    /** How many values may turn out to have an empty row before a list of values is left short. */
    private static final int SPARE_VALUES = 200;

    private final Loader loader;
    private final RankingThreads threads;

    ListPipeline(Loader loader, RankingThreads threads) {
        this.loader = loader;
        this.threads = threads;
    }

    Future<WrittenList> run(Query query) {
        return run(PageQuery.of(query)).map(rows -> rows.get(0).orThrow().list());
    }

    Future<List<Outcome<WrittenRow>>> run(PageQuery page) {
        return loader.load(page)
                .compose(loaded ->
                        threads.run(Outcome.made(loaded), view -> Outcome.map(rows(page, loaded, view), this::write)))
                .compose(written -> loader.assignments()
                        .enrol(Outcome.made(Outcome.map(written, WrittenRow::inputs)))
                        .map(written));
    }

    private WrittenRow write(ExplainedPage page) {
        page.search().flatMap(summary -> summary.served(page)).ifPresent(loader.searches()::note);
        return WrittenRow.of(page);
    }

    /** Each for another user, and nobody is enrolled. Their histories share statements. */
    Future<List<ExplainedPage>> pages(List<Query> queries) {
        List<Future<Inputs>> loading = queries.stream().map(loader::load).toList();
        return Future.all(loading)
                .map(done -> loading.stream().map(Future::result).toList())
                .compose(loaded -> threads.inPool(
                        loaded,
                        view -> loaded.stream()
                                .map(inputs -> page(inputs, view))
                                .toList()));
    }

    /** @param rows the query's own, with its user's own id */
    Future<Buffer> values(ValuesQuery query, Query rows) {
        return loader.load(rows)
                .compose(inputs -> threads.inPool(List.of(inputs), view -> values(query, inputs, view)));
    }

    /** Each value's row is the user's list, narrowed to that value. Rows take nothing from each other. */
    private static Buffer values(ValuesQuery query, Inputs inputs, CatalogView view) {
        TakenItems taken = new TakenItems(PageQuery.of(inputs.query()), view);
        Candidates all = Candidates.retrieve(List.of(new Outcome.Made<>(inputs)), view, taken)
                .get(0)
                .orThrow();
        FieldValues values = new FieldValues(view.catalog(), query.field());
        List<ValuesWriter.ValueRow> rows = RankedValues.rank(all, values)
                .limit(query.limit() + SPARE_VALUES)
                .map(ranked -> new ValuesWriter.ValueRow(ranked.value(), ranked.score(), row(ranked.candidates())))
                .filter(row -> !row.page().entries().isEmpty())
                .limit(query.limit())
                .toList();
        return ValuesWriter.write(rows, all, values, query.itemsEach() > 0);
    }

    static ExplainedPage page(Inputs inputs, CatalogView view) {
        return rows(PageQuery.of(inputs.query()), List.of(new Outcome.Made<>(inputs)), view)
                .get(0)
                .orThrow();
    }

    /**
     * Plain computation over one model. It stays on one thread, whose scratch space holds the scores of one row at a time.
     * Pins are taken before any row is ranked, so that an earlier row does not take by chance what a later one promises.
     */
    static List<Outcome<ExplainedPage>> rows(PageQuery page, List<Outcome<Inputs>> loaded, CatalogView view) {
        TakenItems taken = new TakenItems(page, view);
        List<Outcome<Candidates>> retrieved = Candidates.retrieve(loaded, view, taken);
        List<Outcome<Candidates>> pinned = Outcome.map(retrieved, RuleStage::takePins);
        return Outcome.map(pinned, ListPipeline::row);
    }

    private static ExplainedPage row(Candidates candidates) {
        RankedItems ranked = new Ranker(candidates).rank();
        ArrangedPage arranged = RuleStage.apply(ranked, candidates);
        return ExplainedPage.of(arranged, ranked, candidates);
    }
}
