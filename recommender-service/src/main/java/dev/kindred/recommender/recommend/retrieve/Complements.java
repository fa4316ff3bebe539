package dev.kindred.recommender.recommend.retrieve;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.text.Descriptions;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.LiveCatalog;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Tells the items of another kind than some others: by genre where both have one, and otherwise by their words. */
final class Complements {

    /** One telling word in common, such as "bag" or "clock", is enough to reach this. */
    private static final float SAME_KIND = 0.04f;

    private static final int MAX_SEEDS = 20;

    private Complements() {}

    static IntPredicate of(History seeds, CatalogView view) {
        IntPredicate complements = item -> true;
        for (int seed : seeds.liked(MAX_SEEDS)) {
            complements = complements.and(sameKindAs(seed, view).negate());
        }
        return complements;
    }

    private static IntPredicate sameKindAs(int seed, CatalogView view) {
        LiveCatalog catalog = view.catalog();
        Optional<String> genre = catalog.narrowestGenre(catalog.json(seed).texts(FieldPath.GENRES).stream()
                .map(Item::fold)
                .toList());
        Descriptions descriptions = view.recommender().featureStore().descriptions();
        IntToDoubleFunction words = descriptions.text().wordCosinesWith(seed);
        IntPredicate readsAlike = item -> item < descriptions.itemCount() && words.applyAsDouble(item) >= SAME_KIND;
        return genre.map(name ->
                        catalog.ofAnyGenre(Set.of(name)).or(item -> !catalog.hasGenres(item) && readsAlike.test(item)))
                .orElse(readsAlike);
    }
}
