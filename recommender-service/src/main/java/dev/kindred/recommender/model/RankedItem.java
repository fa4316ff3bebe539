package dev.kindred.recommender.model;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All of an item that ranking reads, or that every list shows. An edit that leaves it equal, such as a new price or
 * hiding, needs no new scores.
 *
 * @param date when it was published, or else created, in epoch milliseconds
 */
record RankedItem(@Nullable String title, List<String> genres, ItemContent content, long date, long group) {
    static RankedItem of(Item item, Instant createdAt, AttributeSettings roles) {
        ItemContent content = ItemContent.of(item, roles);
        return new RankedItem(
                item.title(), item.genres(), content, content.dateOr(createdAt), ItemContent.groupOf(item, roles));
    }

    /** With the date and the group that were worked out when it was kept, as the roles may have changed since. */
    static RankedItem kept(Item item, long date, long group, AttributeSettings roles) {
        return new RankedItem(item.title(), item.genres(), ItemContent.of(item, roles), date, group);
    }
}
