package dev.kindred.recommender.model.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Instant;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** It needs a real PostgreSQL. */
class UserSampleTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @Test
    void aSampleHasWholeUsersAndOrdersOnTheItemsThatAreTakenMost() throws Exception {
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement sql = connection.createStatement()) {
            sql.execute("""
                    INSERT INTO items (item_id)
                    SELECT 'hit' || n FROM generate_series(1, 3) n UNION ALL SELECT 'rare' || n FROM generate_series(1, 1000) n;
                    INSERT INTO events (user_id, item_id, type, occurred_at, order_id)
                    SELECT CASE WHEN n > 600 THEN '' ELSE 'u' || n END, item, 'purchase', to_timestamp(n * 3600), 'o' || n
                    FROM generate_series(1, 1000) n, unnest(ARRAY['hit1', 'hit2', 'hit3', 'rare' || n]) item
                    """);
        }
        HeapBudget.Load whole = new HeapBudget.Load(new Counts(601, 1003, 4000), 1003, Set.of(), 0);
        HeapBudget.Load size = new HeapBudget.Load(new Counts(150, 13, 1000), 13, Set.of(), 0);
        Snapshot.Terms terms = new Snapshot.Terms(
                EventReader.at(Instant.now(), EventTypes.BUILT_IN, RatingScale.DEFAULT),
                AttributeSettings.DEFAULTS,
                new HeapBudget(1L << 30, 2, 0));

        UserSample sample;
        try (ConsistentRead read = new ConsistentRead(SERVER.node().database(Role.RECOMMENDER))) {
            read.begin();
            sample = UserSample.read(read, EventChoice.ALL, whole, size, terms);
        }

        TrainingData data = sample.training();
        Timelines timelines = data.particulars().timelines();
        assertThat(IntStream.range(0, data.itemCount()).mapToObj(sample.items()::id))
                .hasSize(13)
                .startsWith("hit1", "hit2", "hit3");
        assertThat(data.userCount()).isBetween(110, 190);
        assertThat(data.userItems().columnLengths()).startsWith(data.userCount(), data.userCount(), data.userCount());
        assertThat(timelines.row(timelines.userCount()).size()).isBetween(3 * 70, 3 * 130);
    }
}
