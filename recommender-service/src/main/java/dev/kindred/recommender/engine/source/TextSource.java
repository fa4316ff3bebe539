package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.text.TextIndex;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The cosine between an item's words and those of the seeds together. */
record TextSource(Function<ListContext, Seeds> seeds, Precision precision) implements CandidateSource {
    /** Entries of the inverted index that a search reads. Under a narrow filter, most of them are wasted. */
    private static final int BUDGET = 1_500;

    private static final int NARROW_BUDGET = 150_000;
    private static final int NARROW_SHORTLIST = 4;
    private static final float ROUNDING = 1e-5f;

    enum Precision {
        /** Reads each candidate's terms. */
        EXACT,
        /** Takes what the search found. For one or two seeds that lacks only their commonest words, and costs nothing. */
        AS_FOUND
    }

    @Override
    public boolean isAvailable(FeatureStore featureStore) {
        return !featureStore.descriptions().text().isEmpty();
    }

    @Override
    public Matches vote(ListContext context) {
        return new Matches(context, seeds.apply(context), precision);
    }

    static final class Matches implements Votes {
        private final ListContext context;
        private final TextIndex text;
        private final Seeds seeds;
        private final Precision precision;
        private final Tally profile;
        private final Tally seedWeights;
        private final float inverseLength;
        private @Nullable Tally hits;
        private @Nullable Tally single;

        private Matches(ListContext context, Seeds seeds, Precision precision) {
            this.precision = precision;
            this.context = context;
            this.text = context.featureStore().descriptions().text();
            this.seeds = seeds;
            profile = text.newProfile(context.scratch().spareTally());
            seedWeights = context.newTally();
            for (int i = 0; i < seeds.size(); i++) {
                text.addTo(profile, seeds.items()[i], seeds.weights()[i]);
                seedWeights.add(seeds.items()[i], seeds.weights()[i]);
            }
            float squares = 0;
            for (int i = 0; i < profile.size(); i++) {
                squares += profile.get(profile.index(i)) * profile.get(profile.index(i));
            }
            inverseLength = squares > Tally.NEGLIGIBLE ? 1 / (float) Math.sqrt(squares) : 0;
        }

        /** Rough matches, of eligible items and others. */
        Tally hits() {
            if (hits == null) {
                hits = context.newTally();
                int[] few = context.isNarrow() ? context.eligible().few() : null;
                text.search(profile, context.isNarrow() && few == null ? NARROW_BUDGET : BUDGET, hits);
                if (few != null) {
                    matchExactly(few, hits);
                }
            }
            return hits;
        }

        /** Reading a few items costs less than a search that is deep enough to meet them. */
        private void matchExactly(int[] items, Tally into) {
            for (int item : items) {
                float match = item < context.featureStore().itemCount() ? text.match(item, profile) : 0;
                if (match != 0) {
                    into.add(item, match - into.get(item));
                }
            }
        }

        @Override
        public int[] nominate(int limit) {
            return context.bestOf(hits(), context.isNarrow() ? NARROW_SHORTLIST * limit : limit);
        }

        /** That a seed reads like itself says nothing. */
        @Override
        public float score(int item) {
            float match = precision == Precision.EXACT ? text.match(item, profile) : hits().get(item);
            float others = match == 0 ? 0 : (match - seedWeights.get(item)) * inverseLength;
            return Math.abs(others) < ROUNDING ? 0 : others;
        }

        @Override
        public Cause cause(int item) {
            return Cause.SIMILAR;
        }

        @Override
        public List<Integer> because(int item) {
            single = single == null ? context.scratch().spareTally() : single;
            Tally own = text.newProfile(single);
            text.addTo(own, item, 1);
            return seeds.strongestFor(item, seed -> text.match(seed, own), context.scratch().reasons);
        }
    }
}
