package dev.kindred.recommender.queries;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toUnmodifiableMap;

import dev.kindred.shared.auth.VisitorIds;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What one query's searches teach: which items people choose more often than their places explain.
 *
 * <p>The result in place p is taken to get 1/p of the attention of the first. An item's interest is compared with what the
 * query's average result earns for as much attention ("clicks over expected clicks"), after one standard error is taken
 * off. Each person votes once for an item. If people favour the first place even more than 1/p says, its item would look good
 * for being there. So only choices from lower places can start a lift, and no item is ever lowered.
 *
 * @param people those who chose any result
 * @param lifts above 0 and at most 1, by item id
 */
record Lesson(int people, Map<String, Float> lifts) {
    static final int PEOPLE_TO_LIFT = 3;
    static final int PEOPLE_TO_SUGGEST = 5;
    static final int MAX_LIFTS = 20;

    /** Added to what is expected, so that a few choices far down the list prove little. */
    private static final double DOUBT = 0.5;

    /** Lifts move in steps, so that one more click seldom changes a list. */
    private static final int STEPS = 20;

    /** One person's, for one item. */
    private record Vote(double attention, int interest, boolean fromBelow) {
        Vote or(Vote other) {
            return new Vote(
                    Math.max(attention, other.attention),
                    Math.max(interest, other.interest),
                    fromBelow || other.fromBelow);
        }
    }

    private record Votes(double attention, int interest, int squares, int people, int fromBelow) {
        static final Votes NONE = new Votes(0, 0, 0, 0, 0);

        Votes plus(Vote vote) {
            return new Votes(
                    attention + vote.attention(),
                    interest + vote.interest(),
                    squares + vote.interest() * vote.interest(),
                    people + Math.min(1, vote.interest()),
                    fromBelow + (vote.fromBelow() ? 1 : 0));
        }

        float lift(double interestPerAttention) {
            double ratio = (interest - Math.sqrt(squares)) / (attention * interestPerAttention + DOUBT);
            return ratio <= 1 ? 0 : (float) Math.round(STEPS * (1 - 1 / ratio)) / STEPS;
        }
    }

    /** @param lifted the items that had a lift. They keep it on the evidence of the first place, to which it took them */
    static Lesson from(List<ResultPage> pages, Set<String> lifted) {
        Map<String, Votes> items = new HashMap<>();
        int people = 0;
        for (List<ResultPage> own : pages.stream()
                .collect(groupingBy(page -> VisitorIds.personOf(page.userId())))
                .values()) {
            Map<String, Vote> votes = votesIn(own);
            votes.forEach((item, vote) ->
                    items.put(item, items.getOrDefault(item, Votes.NONE).plus(vote)));
            people += votes.values().stream().anyMatch(vote -> vote.interest() > 0) ? 1 : 0;
        }
        double usual = items.values().stream().mapToDouble(Votes::interest).sum()
                / items.values().stream().mapToDouble(Votes::attention).sum();
        return new Lesson(
                people,
                items.entrySet().stream()
                        .filter(item -> PEOPLE_TO_LIFT
                                <= (lifted.contains(item.getKey())
                                        ? item.getValue().people()
                                        : item.getValue().fromBelow()))
                        .map(item -> Map.entry(item.getKey(), item.getValue().lift(usual)))
                        .filter(lift -> lift.getValue() > 0)
                        .sorted(Map.Entry.<String, Float>comparingByValue(Comparator.reverseOrder())
                                .thenComparing(Map.Entry.comparingByKey()))
                        .limit(MAX_LIFTS)
                        .collect(toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private static Map<String, Vote> votesIn(List<ResultPage> pages) {
        Map<String, Vote> votes = new HashMap<>();
        for (ResultPage page : pages) {
            for (int index = 0; index < page.shown().size(); index++) {
                double place = page.skipped() + index + 1.0;
                int interest = page.interestIn(index);
                votes.merge(
                        page.shown().get(index), new Vote(1 / place, interest, interest > 0 && place > 1), Vote::or);
            }
        }
        return votes;
    }
}
