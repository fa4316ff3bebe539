package dev.kindred.recommender.recommend.retrieve;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.recommend.query.PageQuery;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/** Which row of a page has each item and each group. Whether one row may hold a group twice is up to its own rules. */
@Internal
public final class TakenItems {
    private static final int ELSEWHERE = -1;

    private final CatalogView view;
    private final Int2IntMap items = new Int2IntOpenHashMap(0);
    private final Long2IntMap groups = new Long2IntOpenHashMap(0);
    private int rows;

    /** An item that is being viewed leaves its group open, since a row may be there to show its other variants. */
    public TakenItems(PageQuery page, CatalogView view) {
        this.view = view;
        page.shown().forEach(itemId -> give(view.indexOf(itemId), ELSEWHERE));
        page.viewed().forEach(itemId -> items.put(view.indexOf(itemId), ELSEWHERE));
    }

    /** What one row sees of the set. */
    public final class Row {
        private final int number = rows++;

        public void take(int item) {
            give(item, number);
        }

        boolean isOpen(int item) {
            return (items.isEmpty() || items.getOrDefault(item, number) == number)
                    && (groups.isEmpty() || groups.getOrDefault(view.catalog().groupOf(item), number) == number);
        }
    }

    Row nextRow() {
        return new Row();
    }

    private void give(int item, int row) {
        if (item == IdTable.ABSENT) {
            return;
        }
        items.put(item, row);
        long group = view.catalog().groupOf(item);
        if (group != ItemContent.NO_GROUP) {
            groups.put(group, row);
        }
    }
}
