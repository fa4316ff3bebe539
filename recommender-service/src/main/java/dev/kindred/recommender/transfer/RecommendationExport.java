package dev.kindred.recommender.transfer;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.model.Card;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.recommend.BatchLists;
import dev.kindred.recommender.recommend.ListQuery;
import dev.kindred.recommender.recommend.load.StoredUser;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.transfer.rows.RowReader;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The list of every user who has feedback, one record for each item on it. */
public final class RecommendationExport implements Export<RecommendationExport.Entry> {
    static final List<String> COLUMNS = List.of("user_id", "rank", "item_id", "title", "score", "reason", "because");

    private static final double MILLIONTHS = 1e6;

    /**
     * @param rank from 1
     * @param because the titles of the user's items behind it, or the ids of those that have none
     */
    public record Entry(
            String userId,
            int rank,
            String itemId,
            @Nullable String title,
            double score,
            String reason,
            List<String> because) {}

    private static final int ROWS_AT_A_TIME = 5_000;

    private final BatchLists lists;
    private final Query forEach;

    /** @deprecated the service gives it a {@link Query} */
    @Deprecated
    public RecommendationExport(BatchLists lists, ListQuery query) {
        this(lists, query.of(Source.FOR_YOU, null, List.of()));
    }

    /** @param forEach is asked for each user in turn */
    @Internal
    public RecommendationExport(BatchLists lists, Query forEach) {
        this.lists = lists;
        this.forEach = forEach;
    }

    @Override
    public String name() {
        return "recommendations";
    }

    @Override
    public String countQuery() {
        return "SELECT count(*) * " + forEach.scenario().rules().limit()
                + " FROM (SELECT DISTINCT user_id FROM events) users";
    }

    @Override
    public String query() {
        return """
                SELECT * FROM (SELECT %s, user_id FROM events UNION ALL SELECT %s, user_id FROM user_attributes) stored
                WHERE user_id > '' ORDER BY user_id
                """.formatted(EventReader.COLUMNS, UserAttributes.AS_EVENT);
    }

    @Override
    public int rowsAtATime() {
        return ROWS_AT_A_TIME;
    }

    @Override
    public void read(ResultSet rows, RowReader.Sink<Entry> records) throws SQLException, IOException {
        String userId = "";
        List<EventReader.Stored> events = new ArrayList<>();
        UserAttributes attributes = UserAttributes.NONE;
        while (rows.next()) {
            String owner = rows.getString("user_id");
            if (!owner.equals(userId)) {
                write(userId, new StoredUser(events, attributes), records);
                userId = owner;
                events.clear();
                attributes = UserAttributes.NONE;
            }
            if (rows.getString(2) == null) {
                attributes = UserAttributes.parse(rows.getString(1));
            } else {
                events.add(EventReader.Stored.of(rows));
            }
        }
        write(userId, new StoredUser(events, attributes), records);
    }

    private void write(String userId, StoredUser user, RowReader.Sink<Entry> records) throws IOException {
        if (user.events().isEmpty()) {
            return;
        }
        int rank = 0;
        for (ExplainedPage.Entry result :
                lists.list(forEach.trustedFor(userId), user).entries()) {
            records.accept(entry(userId, ++rank, result));
        }
    }

    static Entry entry(String userId, int rank, ExplainedPage.Entry result) {
        Item item = result.card().item();
        List<String> because = result.because().stream()
                .map(Card::item)
                .map(source -> requireNonNullElse(source.title(), source.itemId()))
                .toList();
        double score = Math.round(result.scored().score() * MILLIONTHS) / MILLIONTHS;
        return new Entry(userId, rank, item.itemId(), item.title(), score, result.reason(), because);
    }

    @Override
    public List<String> columns() {
        return COLUMNS;
    }

    @Override
    public List<String> cells(Entry entry) {
        return cellsOf(entry);
    }

    static List<String> cellsOf(Entry entry) {
        return List.of(
                Cells.text(entry.userId()),
                Integer.toString(entry.rank()),
                Cells.text(entry.itemId()),
                Cells.text(entry.title()),
                Cells.number(entry.score()),
                entry.reason(),
                Cells.list(entry.because()));
    }
}
