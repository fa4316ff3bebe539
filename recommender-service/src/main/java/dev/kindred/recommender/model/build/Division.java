package dev.kindred.recommender.model.build;

import dev.kindred.recommender.model.HeapTooSmall;
import java.sql.SQLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How much of the data the builders take on.
 *
 * @param heldByShard the bytes that each one's share takes before it learns anything
 */
record Division(
        ConsistentRead.Position position,
        CatalogSnapshot.Extent items,
        HeapBudget.Load whole,
        HeapBudget.Load allowed,
        EventChoice choice,
        long heldByShard) {
    private static final Logger LOG = LoggerFactory.getLogger(Division.class);

    /** @throws HeapTooSmall if not even a part fits */
    static Division of(ConsistentRead read, ConsistentRead.Position position, CrewBudget budget) throws SQLException {
        CatalogSnapshot.Extent items = CatalogSnapshot.Extent.read(read);
        HeapBudget.Load whole = Snapshot.measure(read, items, budget::fits);
        HeapBudget.Load allowed = budget.allow(whole);
        EventChoice choice = EventChoice.of(read, whole, allowed, budget.advisedMebibytes(whole));
        choice.part()
                .ifPresent(part -> LOG.warn(
                        "The model is learned from only {} of {} events; for all, {}",
                        part.events(),
                        part.ofEvents(),
                        budget.advice(whole)));
        return new Division(position, items, whole, allowed, choice, budget.heldByShard(allowed));
    }
}
