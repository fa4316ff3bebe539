package dev.kindred.recommender.recommend.retrieve;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.source.DueItems;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Source;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The items on offer, less those that a query, its earlier pages, other rows and its user's own events keep out of a list. */
final class Exclusions {
    /** How long a list is cached if items join it as they fall due. */
    private static final long DUE_MILLIS = 3_600_000;

    private final Inputs inputs;
    private final CatalogView view;
    private final Rules.Restrictions restrictions;
    private final List<EventReader.Stored> events;
    private final List<Inputs.Impression> impressions;
    private final IntSet excluded = new IntOpenHashSet(0);
    /** Those whose whole group goes with them, where a list has one item for each group. */
    private final IntSet taken = new IntOpenHashSet(0);

    private boolean leavesOutSeen;
    private @Nullable Set<String> seenIds;

    Exclusions(Inputs inputs, CatalogView view) {
        this.inputs = inputs;
        this.view = view;
        this.restrictions = inputs.rules().restrictions();
        this.events = inputs.events().orElse(List.of());
        this.impressions = inputs.impressions().orElse(List.of());
    }

    /** @param named the items that the list is about, which are no recommendation */
    IntPredicate remaining(History user, List<String> named, TakenItems.Row row) {
        Source source = inputs.rules().source();
        if (restrictions.scope() == Rules.Scope.UNSEEN || source != Source.FOR_YOU) {
            named.forEach(itemId -> taken.add(view.indexOf(itemId)));
            taken.remove(IdTable.ABSENT);
            if (restrictions.excludeEvents().isPresent() && inputs.events().isPresent()) {
                addByAge(restrictions.excludeEvents().get());
            } else if (!source.isOwn() && source != Source.SEARCH) {
                addSeen(user);
            }
        }
        restrictions.excluded().forEach(itemId -> excluded.add(view.indexOf(itemId)));
        restrictions.rotation().ifPresent(this::rotate);
        Cursor served = inputs.query().cursor();
        excluded.addAll(taken);
        int known = view.recommender().itemCount();
        IntPredicate remaining = item -> (excluded.isEmpty() || !excluded.contains(item))
                && row.isOpen(item)
                && (item < known || !leavesOutSeen || !isSeenArrival(item))
                && (served.size() == 0 || !served.contains(view.catalog().hashOf(item)))
                && view.isOnOffer(item);
        IntPredicate timely = restrictions.demands().contains(Rules.Demand.DUE) ? remaining.and(due(user)) : remaining;
        return inputs.rules().onePerGroup() ? timely.and(ofOpenGroup(served)) : timely;
    }

    private IntPredicate due(History user) {
        long now = inputs.now().toEpochMilli();
        view.footprint().expireAt(now + DUE_MILLIS);
        return DueItems.of(view.recommender().featureStore().habits(), user, Timeline.minuteOf(now))::contains;
    }

    /** After {@link #remaining}: the same, with what earlier pages and other rows hold. */
    IntPredicate onAnyPage() {
        LiveCatalog catalog = view.catalog();
        return excluded.isEmpty() ? catalog::isOnOffer : item -> !excluded.contains(item) && catalog.isOnOffer(item);
    }

    private IntPredicate ofOpenGroup(Cursor served) {
        LongSet groups = LongOpenHashSet.toSet(taken.intStream().mapToLong(view.catalog()::groupOf));
        return item -> {
            long group = view.catalog().groupOf(item);
            return group == ItemContent.NO_GROUP || !(groups.contains(group) || served.contains(group));
        };
    }

    /** The engine leaves out what its seed has seen. Where that is enough, only the arrivals that fill up need this. */
    private void addSeen(History user) {
        Rules rules = inputs.rules();
        boolean byEngine = rules.source() == Source.FOR_YOU
                && inputs.events().isPresent()
                && !rules.moves()
                && !rules.onePerGroup();
        int first = byEngine ? view.catalog().model().itemIds().size() : 0;
        for (int position = 0; position < user.size(); position++) {
            if (user.item(position) >= first && user.isSeen(position)) {
                taken.add(user.item(position));
            }
        }
        leavesOutSeen = true;
    }

    /** A history lacks the items that are newer than the engine. They are asked about only when a list runs out. */
    private boolean isSeenArrival(int item) {
        if (seenIds == null) {
            seenIds = events.stream()
                    .filter(this::countsAsSeen)
                    .map(EventReader.Stored::itemId)
                    .collect(toSet());
        }
        return seenIds.contains(view.catalog().idOf(item));
    }

    private boolean countsAsSeen(EventReader.Stored event) {
        Action action = inputs.eventReader().actionOf(event);
        return action != null && action.seen();
    }

    private void addByAge(Map<String, Duration> ages) {
        events.forEach(event -> addWhileYounger(event.itemId(), event.time(), ages.get(event.type()), taken));
        Duration ofImpressions = ages.get(EventType.IMPRESSION.name());
        impressions.forEach(shown -> addWhileYounger(shown.itemId(), shown.time(), ofImpressions, excluded));
    }

    private void addWhileYounger(String itemId, @Nullable Long time, @Nullable Duration age, IntSet into) {
        if (age == null) {
            return;
        }
        long now = inputs.now().toEpochMilli();
        long lapse = age.equals(Rules.FOREVER) ? Long.MAX_VALUE : time == null ? now : time + age.toMillis();
        int item = lapse > now ? view.indexOf(itemId) : IdTable.ABSENT;
        if (item != IdTable.ABSENT) {
            into.add(item);
            view.footprint().expireAt(lapse);
        }
    }

    /** Only impressions since the user last did anything with the item count against it. */
    private void rotate(Rules.Rotation rotation) {
        Map<String, Long> lastActed = new HashMap<>();
        events.forEach(
                event -> lastActed.merge(event.itemId(), requireNonNullElse(event.time(), Long.MIN_VALUE), Math::max));
        Map<String, Integer> ignored = new HashMap<>();
        for (Inputs.Impression shown : impressions) {
            if (shown.time() > lastActed.getOrDefault(shown.itemId(), Long.MIN_VALUE)
                    && ignored.merge(shown.itemId(), 1, Integer::sum) == rotation.impressions()) {
                addWhileYounger(shown.itemId(), shown.time(), rotation.within(), excluded);
            }
        }
    }
}
