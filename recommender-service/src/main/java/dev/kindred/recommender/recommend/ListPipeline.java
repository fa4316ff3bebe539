package dev.kindred.recommender.recommend;

import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.load.Loader;
import dev.kindred.recommender.recommend.query.Outcome;
import dev.kindred.recommender.recommend.query.PageQuery;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.rank.RankedItems;
import dev.kindred.recommender.recommend.rank.Ranker;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.retrieve.TakenItems;
import dev.kindred.recommender.recommend.rules.ArrangedPage;
import dev.kindred.recommender.recommend.rules.RuleStage;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.recommend.write.WrittenList;
import dev.kindred.recommender.recommend.write.WrittenRow;
import io.vertx.core.Future;
import java.util.List;

/**
 * The one path of every list: load, retrieve, rank, rules, write. Each stage is a package, and none knows of a later one.
 * A page loads once, and its rows share one set of taken items; any other list is a page of one row. An export
 * brings the user's events, and writes rows instead of bytes.
 */
final class ListPipeline {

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
        return Outcome.map(pinned, candidates -> {
            RankedItems ranked = new Ranker(candidates).rank();
            ArrangedPage arranged = RuleStage.apply(ranked, candidates);
            return ExplainedPage.of(arranged, ranked, candidates);
        });
    }
}
