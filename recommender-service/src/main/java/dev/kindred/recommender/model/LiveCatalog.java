package dev.kindred.recommender.model;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.activity.TimedInteractions;
import dev.kindred.recommender.model.Overlay.Written;
import dev.kindred.shared.Internal;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model, with the item edits and the events that were committed after its snapshot laid over it. One thread applies
 * them while any number read. Indexes are the model's; an item that is newer than the model is an arrival, and takes the
 * next index beyond them.
 */
public final class LiveCatalog {
    /** An item's state since the snapshot. */
    public record Edit(
            String itemId, Card card, Set<String> foldedGenres, boolean hidden, boolean deleted, Instant createdAt) {
        static Edit of(Item item, boolean deleted, Instant createdAt) {
            Set<String> genres = item.genres().stream().map(Item::fold).collect(Collectors.toUnmodifiableSet());
            return new Edit(item.itemId(), Card.of(item), genres, item.hidden(), deleted, createdAt);
        }

        public boolean isOnOffer() {
            return !hidden && !deleted;
        }
    }

    private final Model model;
    private final ItemTable table;
    private final Overlay overlay;
    private final DateOrder dates;
    private final ValueIndexes indexes;
    private final LiveEngine engine;
    private final EditJournal journal = new EditJournal();

    LiveCatalog(Model model) {
        this(model, ValueIndexes.MAX_BYTES);
    }

    LiveCatalog(Model model, long indexBytes) {
        this.model = model;
        this.table = model.items();
        this.overlay = new Overlay(table);
        this.dates = new DateOrder(overlay);
        this.indexes = new ValueIndexes(overlay, indexBytes);
        this.engine = new LiveEngine(
                model.recommender(),
                latest -> NewItemRule.untried(
                        latest, overlay, dates, model.origin().builtAt()));
    }

    public Model model() {
        return model;
    }

    /** The model's, with the items and events since. Arrivals may be a moment ahead of it, so a list asks for it once. */
    @Internal
    public Recommender recommender() {
        return engine.recommender();
    }

    @Internal
    public EditJournal journal() {
        return journal;
    }

    @Internal
    public ValueIndexes indexes() {
        return indexes;
    }

    /** Scores, indexes and the journal follow only with {@link #describeEdits}. */
    void apply(Item item, boolean deleted, Instant createdAt, AttributeSettings roles) {
        int index = overlay.indexOf(item.itemId());
        RankedItem ranked = RankedItem.of(item, createdAt, roles);
        Written edit = overlay.next(Edit.of(item, deleted, createdAt), ranked);
        if (index == IdTable.ABSENT) {
            journal.noteRankingEdit();
            write(edit, ranked, false);
            return;
        }
        ItemJson before = json(index);
        Item was = before.card().item();
        RankedItem earlier = RankedItem.kept(was, overlay.dateOf(index), groupOf(index), roles);
        if (!deleted && !isDeleted(index) && ranked.equals(earlier)) {
            journal.noteEdit(index, was, before, item, edit.json());
        } else {
            journal.noteRankingEdit();
        }
        write(edit, ranked, ranked.content().equals(earlier.content()));
    }

    /** An item that only events have named is no edit: cached lists need not know of it. */
    void adopt(Item item, boolean deleted, Instant createdAt, AttributeSettings roles) {
        RankedItem ranked = RankedItem.of(item, createdAt, roles);
        write(overlay.next(Edit.of(item, deleted, createdAt), ranked), ranked, false);
    }

    private void write(Written edit, RankedItem ranked, boolean sameContent) {
        if (!sameContent) {
            engine.describe(edit.index(), ranked.content());
        }
        Written before = edit.index() < overlay.size() ? overlay.written(edit.index()) : null;
        indexes.write(edit);
        dates.follow(before, edit);
    }

    /** Lets the engine and the indexes show what was applied, and then tells the cached lists. */
    void describeEdits() {
        engine.publish();
        indexes.publish();
        journal.publish();
    }

    void count(TimedInteractions interactions) {
        engine.count(interactions);
    }

    boolean hasRoomForArrivals() {
        return engine.hasRoom();
    }

    /**
     * The item's index, unless the model lacks it or it has been deleted since.
     *
     * @deprecated the service calls {@link #indexBelow}, which can find arrivals too
     */
    @Deprecated
    public int indexOf(String itemId) {
        return indexBelow(table.ids().size(), itemId);
    }

    /** The index of an item or an arrival, unless it has been deleted or is not among the first so many. */
    @Internal
    public int indexBelow(int itemCount, String itemId) {
        return unlessGone(overlay.indexOf(itemId), itemCount);
    }

    /** The same for many ids, at less cost. */
    @Internal
    public int[] indexesBelow(int itemCount, List<String> itemIds) {
        int[] items = table.ids().indexesOf(itemIds);
        for (int i = 0; i < items.length; i++) {
            items[i] = unlessGone(items[i] == IdTable.ABSENT ? overlay.arrivalOf(itemIds.get(i)) : items[i], itemCount);
        }
        return items;
    }

    private int unlessGone(int item, int itemCount) {
        return item == IdTable.ABSENT || item >= itemCount || isDeleted(item) ? IdTable.ABSENT : item;
    }

    /** The index of an item or an arrival, even of a deleted one. */
    @Internal
    public int storedIndexOf(String itemId) {
        return overlay.indexOf(itemId);
    }

    /** Every index below this one is an item's or an arrival's. */
    @Internal
    public int size() {
        return overlay.size();
    }

    @Internal
    public boolean isDeleted(int item) {
        Edit edit = editOf(item);
        return edit != null && edit.deleted();
    }

    public @Nullable Edit editOf(int item) {
        Written written = overlay.written(item);
        return written == null ? null : written.edit();
    }

    /** 0 for an item as the snapshot has it, and another number after each edit of it. */
    @Internal
    public int serialOf(int item) {
        Written written = overlay.written(item);
        return written == null ? 0 : written.serial();
    }

    /** How many edits have been laid over the model. */
    @Internal
    public int editCount() {
        return overlay.editCount();
    }

    @Internal
    public String idOf(int item) {
        return item < table.ids().size()
                ? table.ids().id(item)
                : requireNonNull(editOf(item)).itemId();
    }

    public Card card(int item) {
        Edit edit = editOf(item);
        return edit == null ? table.card(item) : edit.card();
    }

    /** The card, for a list that reads only some of its fields. */
    @Internal
    public ItemJson json(int item) {
        return overlay.json(item);
    }

    /** As {@link IdTable#hashOf(String)} gives it. */
    @Internal
    public long hashOf(int item) {
        return item < table.ids().size()
                ? table.ids().hashOf(item)
                : IdTable.hashOf(requireNonNull(editOf(item)).itemId());
    }

    /** A hash of the item's group, or {@link ItemContent#NO_GROUP}. */
    @Internal
    public long groupOf(int item) {
        Written written = overlay.written(item);
        return written == null ? table.group(item) : written.group();
    }

    /** Neither hidden nor deleted. */
    public boolean isOnOffer(int item) {
        Edit edit = editOf(item);
        return edit == null ? !table.isHidden(item) : edit.isOnOffer();
    }

    /** True only for an item that is known here to be on offer; the database may know of more. */
    public boolean isOnOffer(String itemId) {
        int item = overlay.indexOf(itemId);
        return item != IdTable.ABSENT && isOnOffer(item);
    }

    /** Whether the item is known here to have a row in the database, if only as a tombstone. */
    public boolean isStored(String itemId) {
        return overlay.indexOf(itemId) != IdTable.ABSENT;
    }

    public IntPredicate ofAnyGenre(Set<String> foldedGenres) {
        IntPredicate inSnapshot = table.ofAnyGenre(foldedGenres);
        return item -> {
            Edit edit = editOf(item);
            return edit == null ? inSnapshot.test(item) : !Collections.disjoint(edit.foldedGenres(), foldedGenres);
        };
    }

    /**
     * The item as the snapshot has it, whatever was edited since.
     *
     * @deprecated the service reads single fields through {@link #json}
     */
    @Deprecated
    public Item snapshotOf(int item) {
        return table.card(item).item();
    }

    /** @deprecated the service calls {@link #indexBelow} */
    @Deprecated
    public Optional<Edit> arrival(String itemId) {
        return Optional.of(overlay.arrivalOf(itemId))
                .filter(item -> item != IdTable.ABSENT)
                .map(this::editOf)
                .filter(Edit::isOnOffer);
    }

    /**
     * The arrivals that are on offer, newest first.
     *
     * @deprecated the service calls {@link #arrivalsByIndex}
     */
    @Deprecated
    public Stream<Edit> arrivals() {
        return arrivalsByIndex().mapToObj(item -> requireNonNull(editOf(item))).filter(Edit::isOnOffer);
    }

    /** All arrivals, newest first. */
    @Internal
    public IntStream arrivalsByIndex() {
        return arrivalsAmong(item -> true);
    }

    /** The allowed arrivals, newest first. */
    @Internal
    public IntStream arrivalsAmong(IntPredicate allowed) {
        return dates.arrivals(allowed);
    }

    /**
     * The model's items, as they were dated when it was built.
     *
     * @deprecated the service calls {@link #latest}, which knows the edits since the build
     */
    @Deprecated
    public IntStream newestFirst() {
        return table.newestFirst();
    }

    /** The allowed items and arrivals that were published, or else created, last. */
    @Internal
    public int[] latest(int limit, IntPredicate allowed) {
        return dates.latest(limit, allowed);
    }

    @Internal
    public boolean wasAddedLately(int item, Instant now) {
        return NewItemRule.wasAddedLately(
                item, overlay.dateOf(item), recommender().featureStore().activity(), now);
    }

    @Internal
    public boolean hasGenres(int item) {
        Edit edit = editOf(item);
        return edit == null ? table.hasGenres(item) : !edit.foldedGenres().isEmpty();
    }

    /** Of these genres, which are folded, the one that fewest of the build's items have, if at least two do. */
    @Internal
    public Optional<String> narrowestGenre(List<String> foldedGenres) {
        return foldedGenres.stream()
                .filter(genre -> table.itemsOf(genre) > 1)
                .min(Comparator.comparingInt(table::itemsOf));
    }

    /** About the heap that the edits take. */
    @Internal
    public long editBytes() {
        return overlay.bytes();
    }
}
