package dev.kindred.recommender.catalog;

import dev.kindred.shared.Internal;
import io.vertx.sqlclient.Tuple;

/** Narrows a statement to the items that its caller may know of. */
@Internal
public interface ItemCondition {
    ItemCondition ANY = parameters -> "true";

    /** An expression over the items table. It adds its values to the statement's parameters. */
    String sql(Tuple parameters);
}
