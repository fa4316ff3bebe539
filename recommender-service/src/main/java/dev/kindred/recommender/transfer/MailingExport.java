package dev.kindred.recommender.transfer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.model.ItemJson;
import dev.kindred.recommender.recommend.Mailing;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.recommend.write.ShownAttributes;
import dev.kindred.recommender.transfer.rows.RowReader;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.VisitorIds;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scenario's list for every user who has events or attributes, one record for each item on it. */
@Internal
public final class MailingExport implements Export<MailingExport.Entry> {
    /** Few enough that a page's list does not wait long behind them. */
    private static final int USERS_AT_A_TIME = 50;

    private static final int ROWS_AT_A_TIME = 5_000;
    private static final List<String> COLUMNS = Stream.concat(
                    RecommendationExport.COLUMNS.stream(), Stream.of("recommendation_id", "variant"))
            .toList();

    /** @param variant null outside an experiment */
    public record Entry(
            @JsonUnwrapped RecommendationExport.Entry listed,
            @Nullable String recommendationId,
            @Nullable String variant,
            JsonNode attributes) {}

    private final Mailing mailing;
    private final boolean includeVisitors;
    private final List<String> attributes;

    public MailingExport(Mailing mailing, boolean includeVisitors) {
        this.mailing = mailing;
        this.includeVisitors = includeVisitors;
        this.attributes = mailing.attributes();
    }

    @Override
    public String name() {
        return "recommendations";
    }

    @Override
    public String countQuery() {
        return "SELECT count(*) * %d FROM (%s) users".formatted(mailing.limit(), users());
    }

    @Override
    public String query() {
        return users() + "ORDER BY user_id";
    }

    private String users() {
        return """
                SELECT user_id FROM (SELECT user_id FROM feedback UNION SELECT user_id FROM user_attributes) stored
                WHERE user_id > '' AND (%s OR user_id !~ '%s')
                """.formatted(includeVisitors, VisitorIds.PATTERN);
    }

    @Override
    public int rowsAtATime() {
        return ROWS_AT_A_TIME;
    }

    @Override
    public void read(ResultSet rows, RowReader.Sink<Entry> records) throws SQLException, IOException {
        List<String> userIds = new ArrayList<>();
        while (rows.next()) {
            userIds.add(rows.getString(1));
            if (userIds.size() == USERS_AT_A_TIME) {
                write(userIds, records);
                userIds = new ArrayList<>();
            }
        }
        if (!userIds.isEmpty()) {
            write(userIds, records);
        }
    }

    private void write(List<String> userIds, RowReader.Sink<Entry> records) throws IOException {
        for (Mailing.Letter letter : mailing.lettersFor(userIds)) {
            Inputs inputs = letter.page().inputs();
            String variant =
                    inputs.assignment().map(given -> given.variant().name()).orElse(null);
            Function<ItemJson, byte[]> shown = ShownAttributes.of(inputs).selection();
            int rank = 0;
            for (ExplainedPage.Entry result : letter.page().entries()) {
                records.accept(new Entry(
                        RecommendationExport.entry(letter.userId(), ++rank, result),
                        letter.recommendationId(),
                        variant,
                        Json.readOwn(shown.apply(result.json()), JsonNode.class)));
            }
        }
    }

    /** An attribute that is named like another column is spelled as in a filter. */
    @Override
    public List<String> columns() {
        return Stream.concat(
                        COLUMNS.stream(),
                        attributes.stream()
                                .map(name -> COLUMNS.contains(name) ? "attributes__" + name : Cells.text(name)))
                .toList();
    }

    @Override
    public List<String> cells(Entry entry) {
        List<String> cells = new ArrayList<>(RecommendationExport.cellsOf(entry.listed()));
        cells.add(Cells.text(entry.recommendationId()));
        cells.add(Cells.text(entry.variant()));
        attributes.forEach(name -> cells.add(Cells.value(entry.attributes().path(name))));
        return cells;
    }
}
