package dev.kindred.bench.ranking;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.audience.AudienceQuery;
import dev.kindred.recommender.audience.AudienceSearch;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Kind;
import dev.kindred.recommender.engine.Opinion;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.audience.AudienceScores;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.text.Description;
import dev.kindred.recommender.engine.text.Descriptions;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.engine.timeline.TimelineBuilder;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.PackedBytes;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.DatabaseUrl;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/**
 * Times audiences among a million generated users: scoring them, choosing the best, checking those in PostgreSQL, and writing
 * the JSON. That is all that the route does, apart from HTTP. It fills the feedback table of the database that it is given.
 */
final class AudienceBenchmark {
    private static final int USERS = 1_000_000;
    private static final int ITEMS = 100_000;
    private static final int LEAST_ITEMS_EACH = 3;
    private static final int MOST_ITEMS_EACH = 500;
    private static final double HISTORY_TAIL = 1.6;
    private static final int WORDS = 20_000;
    private static final int WORDS_EACH = 6;
    private static final int ERASED_ONE_IN = 50;
    private static final int ROUNDS = 3;
    private static final int COPY_CHARS = 1 << 20;

    private AudienceBenchmark() {}

    public static void main(String[] arguments) throws IOException, SQLException {
        Random random = new Random(1);
        TrainingData data = generate(random);
        System.out.println(data.counts());
        Descriptions descriptions =
                data.particulars().descriptions().with(new TreeMap<>(Map.of(ITEMS, describe(random))));
        PackedBytes.Builder ids = new PackedBytes.Builder();
        IntStream.range(0, USERS).forEach(user -> ids.add(idOf(user).getBytes(UTF_8)));
        IdTable users = new IdTable(ids.build());
        SparseRows liked = data.likedItems();
        EventReader reader = EventReader.at(Instant.now(), EventTypes.BUILT_IN, RatingScale.DEFAULT);
        Vertx vertx = Vertx.vertx();
        try {
            Database database = new Database(
                    vertx,
                    DatabaseUrl.parse(Files.readString(Path.of(arguments[0])).strip()),
                    Role.RECOMMENDER);
            store(liked, database);
            Sql sql = database.pool(1);
            for (int limit : List.of(100, 10_000, 100_000)) {
                for (int item : List.of(0, ITEMS / 100, ITEMS)) {
                    AudienceQuery query = new AudienceQuery(Integer.toString(item), limit, false);
                    time(item == ITEMS ? "a new item" : item == 0 ? "the best seller" : "a usual item", limit, () -> {
                        AudienceSearch.Ranking ranking = new AudienceSearch.Ranking(
                                users, AudienceScores.of(liked, descriptions, item), user -> data.opinion(user, item));
                        return Json.write(new AudienceSearch(query, ranking, reader, sql).find());
                    });
                }
            }
        } finally {
            vertx.close().await();
        }
    }

    private static TrainingData generate(Random random) {
        TrainingData.Builder data = TrainingData.builder(ITEMS, RatingScale.DEFAULT);
        for (int item = 0; item < ITEMS; item++) {
            data.describe(item, describe(random));
        }
        Action purchase = Opinion.action(Kind.PURCHASE, 0, RatingScale.DEFAULT);
        for (int user = 0; user < USERS; user++) {
            double size = LEAST_ITEMS_EACH / Math.pow(1 - random.nextDouble(), 1 / HISTORY_TAIL);
            for (int taken = 0; taken < Math.min(size, MOST_ITEMS_EACH); taken++) {
                data.eventsOf(user)
                        .add(LongTail.zipf(random, ITEMS), purchase, History.UNDATED, 1, TimelineBuilder.NO_ORDER);
            }
        }
        return data.build();
    }

    private static Description describe(Random random) {
        String title = IntStream.range(0, WORDS_EACH)
                .mapToObj(word -> "w" + Integer.toString(LongTail.zipf(random, WORDS), Character.MAX_RADIX))
                .collect(Collectors.joining(" "));
        return new TillSplit.Product("", title).describe();
    }

    /** In the order of the users, which keeps the load short. */
    private static String idOf(int user) {
        return "customer-" + (USERS + user);
    }

    /** Some users are left out, as if they had been erased since the build. */
    private static void store(SparseRows liked, Database database) throws SQLException {
        try (Connection connection = database.connectBlocking();
                Statement statement = connection.createStatement()) {
            statement.execute("SET kindred.logs_events = on");
            CopyIn copy = connection
                    .unwrap(PGConnection.class)
                    .getCopyAPI()
                    .copyIn("COPY feedback (user_id, item_id, type) FROM STDIN");
            StringBuilder rows = new StringBuilder();
            for (int user = 0; user < USERS; user++) {
                for (int item : user % ERASED_ONE_IN == 0 ? new int[0] : liked.row(user)) {
                    rows.append(idOf(user)).append('\t').append(item).append("\tpurchase\n");
                }
                if (rows.length() > COPY_CHARS || user == USERS - 1) {
                    byte[] bytes = rows.toString().getBytes(UTF_8);
                    copy.writeToCopy(bytes, 0, bytes.length);
                    rows.setLength(0);
                }
            }
            copy.endCopy();
            statement.execute("VACUUM ANALYZE feedback");
        }
    }

    private static void time(String item, int limit, Supplier<byte[]> audience) {
        double[] seconds = new double[ROUNDS];
        int bytes = 0;
        for (int round = 0; round < ROUNDS; round++) {
            long start = System.nanoTime();
            bytes = audience.get().length;
            seconds[round] = (System.nanoTime() - start) / 1e9;
        }
        Arrays.sort(seconds);
        System.out.printf(
                Locale.ROOT,
                "%,7d users for %-16s median %.2f s, slowest %.2f s, %,d bytes%n",
                limit,
                item + ":",
                seconds[ROUNDS / 2],
                seconds[ROUNDS - 1],
                bytes);
    }
}
