package dev.kindred.recommender.audience;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.audience.AudienceScores;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.engine.timeline.TimelineBuilder;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.VisitorIds;
import dev.kindred.shared.startup.Sql;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds one audience. The model ranks its users, and the database has the last word on each, since they may have been erased
 * or have taken the item after the build.
 */
@Internal
public final class AudienceSearch {
    private static final int USERS_PER_READ = 5_000;
    private static final int SPARE_USERS = 100;
    private static final int GROWTH = 4;
    private static final double MILLIONTHS = 1e6;

    public record Member(String userId, double score) {}

    /** @param opinions what each user thought of the item at the build, if anything */
    public record Ranking(IdTable users, AudienceScores scores, IntFunction<OptionalInt> opinions) {}

    private final AudienceQuery query;
    private final Ranking ranking;
    private final EventReader reader;
    private final Sql sql;
    /** An opinion up to this may come from a type of event that leaves an item unseen, such as a wish. */
    private final double strongestUnseen;

    public AudienceSearch(AudienceQuery query, Ranking ranking, EventReader reader, Sql sql) {
        this.query = query;
        this.ranking = ranking;
        this.reader = reader;
        this.sql = sql;
        this.strongestUnseen = reader.types().all().stream()
                .filter(type -> !type.countsAsSeen())
                .mapToDouble(type -> Action.weighing(type.weight(), false).opinion())
                .max()
                .orElse(0);
    }

    /** Blocks. Best first. */
    public List<Member> find() {
        List<Member> members = new ArrayList<>();
        int checked = 0;
        long wanted = 2L * query.limit() + SPARE_USERS;
        while (true) {
            int[] best = ranking.scores.best((int) Math.min(wanted, ranking.users.size()), this::isOpenInModel);
            while (checked < best.length && members.size() < query.limit()) {
                int count = Math.min(USERS_PER_READ, query.limit() - members.size() + SPARE_USERS + checked / 10);
                int end = Math.min(best.length, checked + count);
                members.addAll(confirmed(Arrays.copyOfRange(best, checked, end)));
                checked = end;
            }
            if (members.size() >= query.limit() || best.length < wanted) {
                return members.subList(0, Math.min(members.size(), query.limit()));
            }
            wanted *= GROWTH;
        }
    }

    /** A best seller's fans lead its ranking, and are too many to ask the database about. */
    private boolean isOpenInModel(int user) {
        OptionalInt opinion = ranking.opinions.apply(user);
        boolean open = opinion.isEmpty()
                || (opinion.getAsInt() > 0 && (query.includeSeen() || opinion.getAsInt() <= strongestUnseen));
        return open && !isOfVisitors(ranking.users.id(user));
    }

    /** The model knows anonymous visitors only by their cohort, and nobody could write to them anyway. */
    private static boolean isOfVisitors(String person) {
        return VisitorIds.isVisitor(VisitorIds.lastIdOf(person));
    }

    private List<Member> confirmed(int[] users) {
        String[] ids = Arrays.stream(users).mapToObj(ranking.users::id).toArray(String[]::new);
        Set<String> closed = closed(ids);
        return IntStream.range(0, users.length)
                .filter(place -> !closed.contains(ids[place]))
                .mapToObj(place -> new Member(
                        ids[place], Math.round(ranking.scores.score(users[place]) * MILLIONTHS) / MILLIONTHS))
                .toList();
    }

    /** Those who are gone, and those whose feedback on the item keeps them out. Most users give no row. */
    private Set<String> closed(String[] ids) {
        // OFFSET and LIMIT keep these as lookups by key. As joins, the planner may choose to read the whole table.
        String statement = """
                SELECT %s, id FROM unnest($1::text[]) AS given (id)
                LEFT JOIN LATERAL (SELECT true AS stored FROM feedback WHERE user_id = id LIMIT 1) known ON true
                LEFT JOIN LATERAL (
                    SELECT *, 1::float8 AS quantity, NULL::text AS order_id FROM feedback
                    WHERE user_id = id AND item_id = $2 OFFSET 0) own ON true
                WHERE stored IS NULL OR item_id IS NOT NULL
                """.formatted(EventReader.COLUMNS);
        Set<String> closed = new HashSet<>();
        Map<String, List<EventReader.Stored>> feedback = new HashMap<>();
        for (Row row : sql.run(statement, Tuple.of(ids, query.itemId())).await()) {
            if (row.getString("item_id") == null) {
                closed.add(row.getString("id"));
            } else {
                feedback.computeIfAbsent(row.getString("id"), first -> new ArrayList<>())
                        .add(EventReader.Stored.of(row));
            }
        }
        feedback.forEach((userId, events) -> {
            if (keepsOut(events)) {
                closed.add(userId);
            }
        });
        return closed;
    }

    private boolean keepsOut(List<EventReader.Stored> ofItem) {
        TimelineBuilder timeline = new TimelineBuilder();
        ofItem.forEach(event -> reader.add(event, 0, timeline));
        History history = History.of(History.UNKNOWN_USER, timeline.build());
        return history.size() > 0 && (history.opinion(0) < 0 || (history.isSeen(0) && !query.includeSeen()));
    }
}
