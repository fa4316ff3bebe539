package dev.kindred.recommender.transfer.rows;

import dev.kindred.recommender.catalog.Item;
import java.util.List;
import java.util.Set;

/**
 * One row of an item file.
 *
 * @param item with the default for whatever the file lacks
 * @param given the parts that the file has a column for; the others keep their stored values
 * @param emptied attributes whose cells are empty
 */
public record ItemRow(long line, Item item, Set<Part> given, List<String> emptied) {
    public enum Part {
        TITLE,
        GENRES,
        TAGS,
        /** All attributes in one column. Without it, the item's attributes are added to the stored ones. */
        ATTRIBUTES,
        HIDDEN
    }
}
