package dev.kindred.recommender.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The catalogue as it stood when a model was built, in primitive arrays. Deleted items are not in it. */
@Internal
public final class ItemTable {
    private final IdTable ids;
    private final PackedBytes cards;
    private final JsonOutline outline;
    /** Two for each item: where its card's title and genres end, counted from the card's start. */
    private final int[] cuts;

    private final IdTable genreNames;
    private final int[] genreStarts;
    private final int[] genres;
    private final int[] genreSizes;
    private final BitSet hidden;
    private final long[] dates;
    private final long[] groups;
    private final int[] newestFirst;

    private ItemTable(
            IdTable ids,
            PackedBytes cards,
            int[] cuts,
            IdTable genreNames,
            int[] genreStarts,
            int[] genres,
            int[] hidden,
            long[] dates,
            long[] groups) {
        this.ids = ids;
        this.cards = cards;
        this.outline = new JsonOutline(cards.bytes(), cards.starts());
        this.cuts = cuts;
        this.genreNames = genreNames;
        this.genreStarts = genreStarts;
        this.genres = genres;
        this.genreSizes = new int[genreNames.size()];
        Arrays.stream(genres).forEach(genre -> genreSizes[genre]++);
        this.hidden = new BitSet();
        Arrays.stream(hidden).forEach(this.hidden::set);
        this.dates = dates;
        this.groups = groups;
        this.newestFirst = IntStream.range(0, dates.length).toArray();
        IntArrays.stableSort(newestFirst, (a, b) -> Long.compare(dates[b], dates[a]));
    }

    public IdTable ids() {
        return ids;
    }

    Card card(int item) {
        int start = cards.start(item);
        return new Card(cards.bytes(), start, start + cuts[2 * item], start + cuts[2 * item + 1], cards.end(item));
    }

    ItemJson json(int item) {
        return new ItemJson(card(item), outline);
    }

    /** Whether the item, as it is written now, differs in nothing that a score or an order reads. */
    public boolean isRankedAlike(int index, Item item, Instant createdAt, AttributeSettings roles) {
        return RankedItem.of(item, createdAt, roles)
                .equals(RankedItem.kept(card(index).item(), dates[index], groups[index], roles));
    }

    /** What is kept of an edit: as JSON, an item takes a fraction of the room of its parsed form. */
    public record Edit(Card card, boolean hidden) {
        public static Edit of(Item item) {
            return new Edit(Card.of(item), item.hidden());
        }
    }

    /** @param edited by index, each {@link #isRankedAlike} */
    public ItemTable with(Int2ObjectMap<Edit> edited) {
        PackedBytes.Builder newCards = new PackedBytes.Builder();
        int[] newCuts = cuts.clone();
        BitSet newHidden = (BitSet) hidden.clone();
        for (int index = 0; index < ids.size(); index++) {
            Edit edit = edited.get(index);
            Card card = edit == null ? card(index) : edit.card();
            newCards.add(Arrays.copyOfRange(card.json(), card.start(), card.end()));
            newCuts[2 * index] = card.titleEnd() - card.start();
            newCuts[2 * index + 1] = card.genresEnd() - card.start();
            newHidden.set(index, edit == null ? hidden.get(index) : edit.hidden());
        }
        return new ItemTable(
                ids,
                newCards.build(),
                newCuts,
                genreNames,
                genreStarts,
                genres,
                newHidden.stream().toArray(),
                dates,
                groups);
    }

    boolean isHidden(int item) {
        return hidden.get(item);
    }

    /** Tests for any of these genres, which are folded. */
    IntPredicate ofAnyGenre(Set<String> names) {
        BitSet wanted = new BitSet();
        names.stream()
                .mapToInt(genreNames::indexOf)
                .filter(genre -> genre != IdTable.ABSENT)
                .forEach(wanted::set);
        return item -> {
            for (int i = genreStarts[item]; i < genreStarts[item + 1]; i++) {
                if (wanted.get(genres[i])) {
                    return true;
                }
            }
            return false;
        };
    }

    /** When it was published, or else created, in epoch milliseconds. */
    long date(int item) {
        return dates[item];
    }

    long medianDate() {
        return dates.length == 0 ? Long.MIN_VALUE : dates[newestFirst[dates.length / 2]];
    }

    boolean hasGenres(int item) {
        return genreStarts[item + 1] > genreStarts[item];
    }

    int itemsOf(String foldedGenre) {
        int genre = genreNames.indexOf(foldedGenre);
        return genre == IdTable.ABSENT ? 0 : genreSizes[genre];
    }

    long group(int item) {
        return groups[item];
    }

    /** The item at this place of {@link #newestFirst}. */
    int newest(int place) {
        return newestFirst[place];
    }

    IntStream newestFirst() {
        return Arrays.stream(newestFirst);
    }

    public Section section() {
        return out -> writeTo(new DataOutputStream(out.stream()));
    }

    private void writeTo(DataOutputStream out) throws IOException {
        ids.packed().writeTo(out);
        cards.writeTo(out);
        PackedBytes.writeInts(cuts, out);
        genreNames.packed().writeTo(out);
        PackedBytes.writeInts(genreStarts, out);
        PackedBytes.writeInts(genres, out);
        PackedBytes.writeInts(hidden.stream().toArray(), out);
        BinaryWriter numbers = new BinaryWriter(out);
        numbers.writeLongs(dates);
        numbers.writeLongs(groups);
    }

    static ItemTable readFrom(DataInputStream in) throws IOException {
        BinaryReader numbers = new BinaryReader(in);
        return new ItemTable(
                new IdTable(PackedBytes.readFrom(in)),
                PackedBytes.readFrom(in),
                PackedBytes.readInts(in),
                new IdTable(PackedBytes.readFrom(in)),
                PackedBytes.readInts(in),
                PackedBytes.readInts(in),
                PackedBytes.readInts(in),
                numbers.readLongs(),
                numbers.readLongs());
    }

    /** Takes items in the order of their ids. */
    public static final class Builder {
        private final PackedBytes.Builder ids = new PackedBytes.Builder();
        private final PackedBytes.Builder cards = new PackedBytes.Builder();
        private final IntArrayList cuts = new IntArrayList();
        private final PackedBytes.Builder genreNames = new PackedBytes.Builder();
        private final Map<String, Integer> genreNumbers = new HashMap<>();
        private final IntArrayList genreStarts = IntArrayList.of(0);
        private final IntArrayList genres = new IntArrayList();
        private final IntArrayList hidden = new IntArrayList();
        private final LongArrayList dates = new LongArrayList();
        private final LongArrayList groups = new LongArrayList();

        /** Returns the item's index. */
        public int add(Item item, long date, long group) {
            int index = ids.add(item.itemId().getBytes(UTF_8));
            Card card = Card.of(item);
            cards.add(card.json());
            cuts.add(card.titleEnd());
            cuts.add(card.genresEnd());
            for (String genre : item.genres()) {
                int number =
                        genreNumbers.computeIfAbsent(Item.fold(genre), name -> genreNames.add(name.getBytes(UTF_8)));
                genres.add(number);
            }
            genreStarts.add(genres.size());
            if (item.hidden()) {
                hidden.add(index);
            }
            dates.add(date);
            groups.add(group);
            return index;
        }

        public ItemTable build() {

            return new ItemTable(
                    new IdTable(ids.build()),
                    cards.build(),
                    cuts.toIntArray(),
                    new IdTable(genreNames.build()),
                    genreStarts.toIntArray(),
                    genres.toIntArray(),
                    hidden.toIntArray(),
                    dates.toLongArray(),
                    groups.toLongArray());
        }
    }
}
