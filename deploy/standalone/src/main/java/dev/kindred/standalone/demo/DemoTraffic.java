package dev.kindred.standalone.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.report.ListCounts;
import dev.kindred.recommender.report.RecommendationIds;
import dev.kindred.recommender.scenario.Split;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Sql;
import io.vertx.sqlclient.Tuple;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Three made-up weeks of shoppers who are shown lists, search, click, buy and now and then return. Their events go
 * through the API and are credited like any others. No route serves a list in the past, so the lists themselves are
 * booked directly.
 */
final class DemoTraffic {

    private static final long SEED = 20_240_102;
    private static final int SHOPPERS = 700;
    private static final int SHOWN = 4;
    private static final Duration SPAN = Duration.ofDays(21);
    private static final double CLICK_RATE = 0.16;
    private static final double VARIANT_LIFT = 1.35;
    private static final int SEARCHING_ONE_IN = 3;
    private static final double SEARCH_LIFT = 1.5;
    private static final double RETURN_RATE = 0.06;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Happening(
            String userId,
            String itemId,
            String type,
            Instant timestamp,
            @Nullable String recommendationId,
            @Nullable String orderId,
            @Nullable BigDecimal value) {
        static Happening inList(String userId, DemoProduct product, String type, Instant time, String listId) {
            return new Happening(userId, product.itemId(), type, time, listId, null, null);
        }

        static Happening cart(String userId, DemoProduct product, Instant time) {
            return new Happening(userId, product.itemId(), "cart", time, null, null, null);
        }

        static Happening inOrder(String userId, DemoProduct product, String type, Instant time) {
            return new Happening(
                    userId,
                    product.itemId(),
                    type,
                    time,
                    null,
                    "order-of-" + userId,
                    product.attributes().price());
        }
    }

    private record Exposure(String userId, int variant, Instant time) {}

    private final Sql sql;
    private final Instant now;
    private final RecommendationIds ids;
    private final ListCounts counts;
    private final SplittableRandom random = new SplittableRandom(SEED);
    private final List<Happening> events = new ArrayList<>();
    private final List<Exposure> exposures = new ArrayList<>();
    private final DemoSearches searches = new DemoSearches();

    /** Blocks. */
    DemoTraffic(Sql sql, Instant now) {
        this.sql = sql;
        this.now = now;
        this.ids = RecommendationIds.load(sql);
        this.counts = new ListCounts(sql);
    }

    /** Books the lists, and gives the events to be posted. Blocks. */
    List<Happening> make(List<DemoProduct> products) {
        List<Integer> scenarios = DemoScenarios.NAMES.stream().map(this::idOf).toList();
        Split split = sql.first(
                        "SELECT definition FROM experiments WHERE name = $1",
                        Tuple.of(DemoScenarios.EXPERIMENT),
                        row -> row.getString(0))
                .await()
                .map(text ->
                        new Split(DemoScenarios.EXPERIMENT, Json.readOwn(text.getBytes(UTF_8), Split.Definition.class)))
                .orElseThrow();
        for (int shopper = 1; shopper <= SHOPPERS; shopper++) {
            List<DemoProduct> shelf = shelf(tasteOf(shopper), products);
            String userId = "shopper-" + shopper;
            // The square root makes the shop grow from week to week.
            Instant time = now.minus(SPAN)
                    .minusSeconds(3_600)
                    .plusSeconds((long) ((2 * Math.sqrt(random.nextDouble(0.25, 1)) - 1) * SPAN.toSeconds()))
                    .truncatedTo(ChronoUnit.SECONDS);
            int variant = split.variantOf(userId);
            exposures.add(new Exposure(userId, variant, time));
            boolean goesOn = true;
            for (int page = 0; goesOn && page < scenarios.size(); page++) {
                goesOn = show(
                        userId,
                        scenarios.get(page),
                        row(shelf),
                        time.plusSeconds(120L * page),
                        page == 0 && variant == 1 ? VARIANT_LIFT : 1);
            }
        }
        search(products);
        counts.flush(now.minus(SPAN)).await();
        enrol();
        return events;
    }

    private int idOf(String scenario) {
        return sql.first("SELECT id FROM scenarios WHERE name = $1", Tuple.of(scenario), row -> row.getInteger(0))
                .await()
                .orElseThrow();
    }

    private static Taste tasteOf(int shopper) {
        return Taste.ALL.get(shopper % Taste.ALL.size());
    }

    private static List<DemoProduct> shelf(Taste taste, List<DemoProduct> products) {
        return products.stream()
                .filter(product -> product.genres().get(0).equals(taste.genre())
                        && product.attributes().inStock())
                .toList();
    }

    private List<DemoProduct> row(List<DemoProduct> shelf) {
        return Stream.generate(() -> shelf.get((int) (Math.pow(random.nextDouble(), 2) * shelf.size())))
                .distinct()
                .limit(SHOWN)
                .toList();
    }

    /** Some shoppers search once, after their order from the rows. */
    private void search(List<DemoProduct> products) {
        int scenarioId = idOf(DemoScenarios.SEARCH);
        for (int shopper = 1; shopper <= SHOPPERS; shopper += SEARCHING_ONE_IN) {
            Exposure visit = exposures.get(shopper - 1);
            Instant time = visit.time().plus(Duration.ofMinutes(20));
            Taste taste = tasteOf(shopper);
            DemoSearches.Search search = DemoSearches.pick(taste, shelf(taste, products), random);
            searches.add(visit.userId(), search, time);
            show(visit.userId(), scenarioId, search.found(), time, SEARCH_LIFT);
        }
        searches.book(sql);
    }

    /** Says whether anything was clicked. */
    private boolean show(String userId, int scenarioId, List<DemoProduct> list, Instant time, double appeal) {
        long[] hashes = list.stream()
                .map(DemoProduct::itemId)
                .mapToLong(IdTable::hashOf)
                .toArray();
        String id = ids.issue(RecommendationIds.contents(scenarioId, 0, hashes), userId, time.toEpochMilli());
        counts.add(scenarioId, time.toEpochMilli());
        boolean clicked = false;
        for (int place = 0; place < Math.min(SHOWN, list.size()); place++) {
            DemoProduct product = list.get(place);
            events.add(Happening.inList(userId, product, "impression", time, id));
            if (random.nextDouble() < appeal * CLICK_RATE / Math.sqrt(1.0 + place)) {
                clicked = true;
                events.add(Happening.inList(userId, product, "click", time.plusSeconds(10), id));
                buy(userId, product, time);
            }
        }
        return clicked;
    }

    private void buy(String userId, DemoProduct product, Instant time) {
        double keenness = random.nextDouble();
        if (keenness > 0.45) {
            events.add(Happening.cart(userId, product, time.plusSeconds(60)));
        }
        if (keenness > 0.65) {
            events.add(Happening.inOrder(userId, product, "purchase", time.plusSeconds(600)));
        }
        Instant back = time.plus(Duration.ofDays(3));
        if (keenness > 0.65 && random.nextDouble() < RETURN_RATE && back.isBefore(now)) {
            events.add(Happening.inOrder(userId, product, "return", back));
        }
    }

    private void enrol() {
        sql.run(
                        """
                WITH experiment AS (UPDATE experiments SET started_at = $2 WHERE name = $1 RETURNING id)
                INSERT INTO experiment_users (user_id, variant, exposed_at, experiment_id)
                SELECT * FROM unnest($3::text[], $4::int[], $5::timestamptz[]), experiment
                """,
                        Tuple.of(
                                DemoScenarios.EXPERIMENT,
                                now.minus(SPAN).atOffset(ZoneOffset.UTC),
                                exposures.stream().map(Exposure::userId).toArray(String[]::new),
                                exposures.stream().map(Exposure::variant).toArray(Integer[]::new),
                                exposures.stream()
                                        .map(exposure -> exposure.time().atOffset(ZoneOffset.UTC))
                                        .toArray(OffsetDateTime[]::new)))
                .await();
    }
}
