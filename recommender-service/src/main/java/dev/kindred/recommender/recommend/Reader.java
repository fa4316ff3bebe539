package dev.kindred.recommender.recommend;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.engine.timeline.TimelineBuilder;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.shared.Internal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Whom a list is for.
 *
 * @param seen all their items, known to the engine or not; asked for only when a list runs out
 * @param bond how they stand to all their items, where their events do not say
 */
@Internal
public record Reader(
        @Nullable String userId, History history, Supplier<Set<String>> seen, boolean degraded, Optional<Bond> bond) {
    public static final Reader NOBODY = of(History.EMPTY, List.of(), Bond.NAMED);

    static Reader user(String userId, List<EventReader.Stored> events, EventReader reader, PageAssembler pages) {
        TimelineBuilder timeline = new TimelineBuilder();
        int[] items =
                pages.indexesOf(events.stream().map(EventReader.Stored::itemId).toList());
        for (int i = 0; i < items.length; i++) {
            if (items[i] != IdTable.ABSENT) {
                reader.add(events.get(i), items[i], timeline);
            }
        }
        Supplier<Set<String>> seen = () -> events.stream()
                .filter(event -> Optional.ofNullable(reader.actionOf(event))
                        .filter(Action::seen)
                        .isPresent())
                .map(EventReader.Stored::itemId)
                .collect(Collectors.toSet());
        return new Reader(
                userId,
                History.of(pages.model().users().indexOf(userId), timeline.build()),
                seen,
                false,
                Optional.empty());
    }

    /** A user as the model has them, because their live history could not be read. */
    static Reader degraded(String userId, History history) {
        return new Reader(userId, history, Set::of, true, Optional.empty());
    }

    /** A history of items that the caller named. */
    static Reader of(History history, List<String> itemIds, Bond bond) {
        return new Reader(null, history, () -> Set.copyOf(itemIds), false, Optional.of(bond));
    }

    public String reason(Pick pick) {
        return pick.scored().popularity() <= 0 && pick.cause() == Cause.POPULAR
                ? Reasons.UNSCORED
                : Reasons.text(
                        pick.cause(),
                        () -> bond.orElseGet(
                                () -> Bond.of(history, pick.scored().because())));
    }
}
