package dev.kindred.recommender.catalog.filter;

import dev.kindred.recommender.catalog.Item;

/** Passes the hidden items. */
record Hidden() implements Filter {
    @Override
    public boolean test(Item item) {
        return item.hidden();
    }

    @Override
    public String sql(Bindings bindings) {
        return "hidden";
    }
}
