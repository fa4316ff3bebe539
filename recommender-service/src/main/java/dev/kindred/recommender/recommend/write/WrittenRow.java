package dev.kindred.recommender.recommend.write;

import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.shared.Internal;

/** A list with what it was made from, which the cache does not keep. */
@Internal
public record WrittenRow(Inputs inputs, WrittenList list) {

    public static WrittenRow of(ExplainedPage page) {
        return new WrittenRow(page.inputs(), PageWriter.write(page));
    }

    public Query query() {
        return inputs.query();
    }
}
