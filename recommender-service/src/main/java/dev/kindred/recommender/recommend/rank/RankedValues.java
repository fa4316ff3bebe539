package dev.kindred.recommender.recommend.rank;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.engine.value.ValueScores;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.FieldValues;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The third stage for a list of values: orders them, and gives each the candidates for its row. */
@Internal
public final class RankedValues {
    public record Entry(JsonNode value, double score, Candidates candidates) {}

    private RankedValues() {}

    /** Best first, and then those that no item voted for. Their candidates are worked out as they are asked for. */
    public static Stream<Entry> rank(Candidates candidates, FieldValues values) {
        List<ValueScores.Ranked<JsonNode>> voted = ValueScores.rank(
                candidates.view().recommender().featureStore(),
                candidates.seed(),
                new Ranker(candidates).rank(),
                candidates.eligible(),
                values::of);
        Set<JsonNode> known = voted.stream().map(ValueScores.Ranked::value).collect(Collectors.toSet());
        Stream<ValueScores.Ranked<JsonNode>> rest = values.all()
                .filter(value -> !known.contains(value))
                .sorted(Comparator.comparing(JsonNode::asText))
                .map(value -> new ValueScores.Ranked<>(value, 0, IntList.of()));
        return Stream.concat(voted.stream(), rest)
                .flatMap(ranked -> values.narrow(candidates, ranked.value(), ranked.voters()).stream()
                        .map(row -> new Entry(ranked.value(), ranked.score(), row)));
    }
}
