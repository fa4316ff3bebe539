package dev.kindred.recommender.recommend.rules;

import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.Shortlist;
import dev.kindred.recommender.recommend.rules.ArrangedPage.Placed;
import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Applies a page's rules to a shortlist of eligible items: boosts, then quotas, then pins. It starts from the few dozen
 * best, and reaches into the rest of the catalogue only for what a rule then lacks.
 */
final class Arranger {

    /** Every item counts as scoring this share of the best score more, so that a boost can lift one that scores nothing. */
    private static final double FLOOR = 0.01;

    /** Reorders candidates for variety, given their boosted scores. */
    interface Variety {
        Variety NONE = (bestFirst, score) -> bestFirst;

        int[] reorder(int[] bestFirst, IntToDoubleFunction score);
    }

    private final Shortlist shortlist;
    private final PageRules rules;
    private final Variety variety;
    private final Int2DoubleMap factors = new Int2DoubleLinkedOpenHashMap();
    private double floor;
    private int[] order = new int[0];

    private Arranger(Shortlist shortlist, PageRules rules, Variety variety) {
        this.shortlist = shortlist;
        this.rules = rules;
        this.variety = variety;
    }

    /** @param depth how many candidates to start from */
    static ArrangedPage arrange(Shortlist shortlist, PageRules rules, Variety variety, int depth) {
        return new Arranger(shortlist, rules, variety).arrange(depth);
    }

    private ArrangedPage arrange(int depth) {
        int[] best = shortlist.best(depth);
        admit(best, false);
        Selection selection = new Selection(rules, order);
        if (widen(boostedBeyond(best, depth, selection), rules.limit())) {
            selection = new Selection(rules, order);
        }
        for (int more = 2 * rules.limit(); widen(selection.shortages(), more); more = Math.min(2 * more, 1 << 14)) {
            selection = new Selection(rules, order);
        }
        selection.overflow(order);
        while (!selection.isFull() && widen(List.of(selection::isOpen), rules.limit())) {
            selection.overflow(order);
        }
        selection.endList();
        boolean more = selection.isFull()
                && (selection.holdsPinsBack()
                        || Arrays.stream(order).anyMatch(selection::isOpen)
                        || reach(selection::isOpen, 1).length > 0);
        return new ArrangedPage(place(selection), more);
    }

    /** The kinds of item beyond the candidates that a boost could still lift onto the page. */
    private List<IntPredicate> boostedBeyond(int[] best, int depth, Selection selection) {
        if (rules.boosts().isEmpty()) {
            return List.of();
        }
        double tail = best.length < depth ? floor : base(best[best.length - 1]);
        double cut = selection.isFull()
                ? selection.entries().stream()
                        .filter(entry -> entry.claim() == Selection.Claim.RANK)
                        .mapToDouble(entry -> boosted(entry.item()))
                        .min()
                        .orElse(Double.MAX_VALUE)
                : 0;
        List<IntPredicate> wanted = new ArrayList<>();
        double together = 1;
        for (PageRules.Boost boost : rules.boosts()) {
            together *= Math.max(1, boost.factor());
            if (boost.factor() > 1 && tail * boost.factor() > cut) {
                wanted.add(boost.matches());
            }
        }
        if (tail * together > cut) {
            wanted.add(item -> tail * rules.factorOf(item) > cut);
        }
        return wanted;
    }

    /** Says whether any new candidate was found. */
    private boolean widen(List<IntPredicate> wanted, int each) {
        if (wanted.isEmpty()) {
            return false;
        }
        int[] found = wanted.stream()
                .flatMapToInt(kind -> Arrays.stream(reach(kind, each)))
                .distinct()
                .toArray();
        if (found.length > 0) {
            shortlist.include(found);
            admit(found, true);
        }
        return found.length > 0;
    }

    private int[] reach(IntPredicate wanted, int count) {
        return shortlist.reach(count, wanted.and(item -> !factors.containsKey(item)));
    }

    /** Of equal scores, the candidate that came first stays first. */
    private void admit(int[] items, boolean reached) {
        for (int item : items) {
            factors.put(item, rules.factorOf(item));
        }
        int[] all = factors.keySet().toIntArray();
        double top = 0;
        for (int item : all) {
            top = Math.max(top, shortlist.score(item));
        }
        floor = FLOOR * (top > 0 ? top : 1);
        // Without boosts, the shortlist's own order holds until more is reached.
        order = all;
        if (!rules.boosts().isEmpty() || reached) {
            double[] scores = Arrays.stream(all).mapToDouble(this::boosted).toArray();
            int[] places = IntStream.range(0, all.length).toArray();
            IntArrays.mergeSort(places, (a, b) -> Double.compare(scores[b], scores[a]));
            order = Arrays.stream(places).map(place -> all[place]).toArray();
        }
        order = variety.reorder(order, this::boosted);
    }

    private double base(int item) {
        return Math.max(0, shortlist.score(item)) + floor;
    }

    private double boosted(int item) {
        return base(item) * factors.get(item);
    }

    private List<Placed> place(Selection selection) {
        Int2ObjectMap<Selection.Entry> byScore = new Int2ObjectOpenHashMap<>();
        Int2ObjectMap<Selection.Entry> pinned = new Int2ObjectOpenHashMap<>(0);
        List<Selection.Entry> explored = new ArrayList<>(0);
        for (Selection.Entry entry : selection.entries()) {
            switch (entry.claim()) {
                case PIN -> pinned.put(entry.item(), entry);
                case EXPLORE -> explored.add(entry);
                case QUOTA, RANK, OVERFLOW -> byScore.put(entry.item(), entry);
            }
        }
        IntList scored = new IntArrayList(order);
        scored.removeIf(item -> !byScore.containsKey(item));
        Iterator<Pick> picks = shortlist.pick(scored.toIntArray()).iterator();
        List<Placed> page = new ArrayList<>();
        List<Placed> overflow = new ArrayList<>();
        int passed = 0;
        for (int item : order) {
            Selection.Entry entry = byScore.get(item);
            if (entry != null) {
                boolean overflows = entry.claim() == Selection.Claim.OVERFLOW;
                (overflows ? overflow : page).add(ranked(entry, picks.next(), overflows || passed >= byScore.size()));
            }
            passed += entry != null || selection.isOpen(item) ? 1 : 0;
        }
        page.addAll(overflow);
        int ranked = page.size();
        for (int i = 0; i < explored.size(); i++) {
            page.add(i + (int) Math.ceil((i + 1.0) * ranked / (explored.size() + 1)), setApart(explored.get(i)));
        }
        for (PageRules.Pin pin : rules.pins()) {
            Selection.Entry entry = pinned.get(pin.item());
            if (entry != null) {
                page.add(Math.min(page.size(), pin.position() - 1 - rules.offset()), setApart(entry));
            }
        }
        return page;
    }

    /** @param moved whether it would have missed the page but for a quota */
    private Placed ranked(Selection.Entry entry, Pick pick, boolean moved) {
        List<String> labels = new ArrayList<>(0);
        for (PageRules.Boost boost : rules.boosts()) {
            if (boost.factor() != 1 && boost.matches().test(entry.item())) {
                labels.add(boost.label());
            }
        }
        entry.rule().filter(rule -> moved).ifPresent(labels::add);
        return new Placed(labels.isEmpty() ? pick : pick.scaled(factors.get(entry.item())), false, labels);
    }

    private static Placed setApart(Selection.Entry entry) {
        boolean pinned = entry.claim() == Selection.Claim.PIN;
        return new Placed(
                Pick.unscored(entry.item(), Cause.NEW),
                pinned,
                entry.rule().stream().toList());
    }
}
