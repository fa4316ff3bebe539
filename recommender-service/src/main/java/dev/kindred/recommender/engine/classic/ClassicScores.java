package dev.kindred.recommender.engine.classic;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.Signal;
import dev.kindred.recommender.engine.SimilarUser;
import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The classic profile's scores for one history. Votes are scaled by the most that any unseen item got. */
final class ClassicScores implements Scores {
    private final ClassicModel model;
    private final Scratch scratch;
    private final int[] liked;
    private final List<SimilarUser> neighbours;
    private final SparseRows userItems;
    private final float collaborativeScale;
    private final float contentScale;

    ClassicScores(ClassicModel model, History history, Scratch scratch) {
        this.model = model;
        this.scratch = scratch;
        userItems = model.audience().userItems();
        liked = history.liked(ClassicModel.MAX_HISTORY);
        neighbours = model.audience().nearest(liked, history.user(), ClassicModel.USER_NEIGHBOURS, scratch);
        scratch.collaborative.reset(userItems.columnCount());
        for (SimilarUser neighbour : neighbours) {
            scratch.collaborative.addAll(userItems.columns(), userItems.start(neighbour.user()), end(neighbour), (float)
                    neighbour.similarity());
        }
        scratch.content.reset(userItems.columnCount());
        for (int item : liked) {
            scratch.content.addRow(model.contentNeighbours(), item, 1);
        }
        collaborativeScale = (float) model.weights().collaborative() / maximum(scratch.collaborative, scratch.seen);
        contentScale = (float) model.weights().content() / maximum(scratch.content, scratch.seen);
    }

    private int end(SimilarUser neighbour) {
        return Math.min(userItems.end(neighbour.user()), userItems.start(neighbour.user()) + ClassicModel.MAX_HISTORY);
    }

    private static float maximum(Tally votes, Marks seen) {
        float max = 0;
        for (int i = 0; i < votes.size(); i++) {
            if (!seen.contains(votes.index(i))) {
                max = Math.max(max, votes.get(votes.index(i)));
            }
        }
        return max > 0 ? max : 1;
    }

    @Override
    public void offerBest(TopK best, int limit, Eligibility eligible) {
        Marks offered = scratch.marked.reset(userItems.columnCount());
        for (Tally votes : List.of(scratch.collaborative, scratch.content)) {
            for (int i = 0; i < votes.size(); i++) {
                int item = votes.index(i);
                if (offered.add(item) && score(item) >= best.floor() && eligible.test(item)) {
                    best.offer(item, score(item));
                }
            }
        }
        model.popular()
                .forFirst(
                        limit,
                        item -> popularity(item) >= best.floor(),
                        FewItems.both(item -> !offered.contains(item), eligible),
                        item -> best.offer(item, score(item)));
    }

    @Override
    public float score(int item) {
        return collaborative(item) + content(item) + popularity(item);
    }

    private float collaborative(int item) {
        return collaborativeScale * scratch.collaborative.get(item);
    }

    private float content(int item) {
        return contentScale * scratch.content.get(item);
    }

    private float popularity(int item) {
        return (float) model.weights().popularity() * model.popular().score(item);
    }

    @Override
    public List<Scored> explain(int[] items) {
        Map<Integer, IntList> voters = voters(items);
        Map<Integer, IntList> sources = contentSources(items);
        int[][] shared = sharedItems();
        List<Scored> results = new ArrayList<>(items.length);
        for (int item : items) {
            List<Integer> because = switch (Signal.largest(collaborative(item), content(item), popularity(item))) {
                case COLLABORATIVE -> strongestLinks(voters.getOrDefault(item, IntList.of()), shared);
                case CONTENT -> List.copyOf(sources.getOrDefault(item, IntList.of()));
                case POPULARITY -> List.of();
            };
            results.add(
                    Scored.totalling(score(item), item, collaborative(item), content(item), popularity(item), because));
        }
        return results;
    }

    /** For each result, the positions of the neighbours who voted for it. */
    private Map<Integer, IntList> voters(int[] items) {
        Marks wanted = mark(items);
        Map<Integer, IntList> voters = new HashMap<>();
        for (int position = 0; position < neighbours.size(); position++) {
            SimilarUser neighbour = neighbours.get(position);
            for (int entry = userItems.start(neighbour.user()); entry < end(neighbour); entry++) {
                int item = userItems.columns()[entry];
                if (wanted.contains(item)) {
                    voters.computeIfAbsent(item, unused -> new IntArrayList()).add(position);
                }
            }
        }
        return voters;
    }

    /** For each result, the newest liked items that voted for it: their votes are equal. */
    private Map<Integer, IntList> contentSources(int[] items) {
        Marks wanted = mark(items);
        Map<Integer, IntList> sources = new HashMap<>();
        for (int source : liked) {
            for (int item : model.contentNeighbours().row(source)) {
                if (wanted.contains(item)) {
                    IntList known = sources.computeIfAbsent(item, unused -> new IntArrayList());
                    if (known.size() < Scored.MAX_REASONS) {
                        known.add(source);
                    }
                }
            }
        }
        return sources;
    }

    /** For each neighbour, the liked items they share with the user. */
    private int[][] sharedItems() {
        Marks own = mark(liked);
        return neighbours.stream()
                .map(neighbour -> Arrays.stream(userItems.columns(), userItems.start(neighbour.user()), end(neighbour))
                        .filter(own::contains)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** A neighbour's vote is owed in equal parts to the items that they share with the user. */
    private List<Integer> strongestLinks(IntList voters, int[][] shared) {
        Tally credit = scratch.users.reset(userItems.columnCount());
        for (int i = 0; i < voters.size(); i++) {
            int[] links = shared[voters.getInt(i)];
            credit.addAll(
                    links,
                    0,
                    links.length,
                    (float) neighbours.get(voters.getInt(i)).similarity() / links.length);
        }
        TopK strongest = scratch.reasons.reset(Scored.MAX_REASONS);
        credit.offerTo(strongest);
        return IntList.of(strongest.sortedIndexes());
    }

    private Marks mark(int[] items) {
        Marks marks = scratch.marked.reset(userItems.columnCount());
        for (int item : items) {
            marks.add(item);
        }
        return marks;
    }
}
