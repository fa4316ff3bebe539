package dev.kindred.standalone.connection.webhook;

import static dev.kindred.standalone.connection.webhook.MockShop.money;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.connection.webhook.MockShop.Line;
import dev.kindred.standalone.connection.webhook.MockShop.Offer;
import dev.kindred.standalone.connection.webhook.MockShop.Order;
import dev.kindred.standalone.connection.webhook.MockShop.State;
import dev.kindred.standalone.fixture.ServerProcess;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A month of a shop whose owner imported two files and set up one connection. Deliveries come late, twice and out of order,
 * files that are hours old overlap them, and the server is killed. Another month is played with -Dmonth.seed=N.
 */
class ShopMonthTest {
    private static final long SEED = Long.getLong("month.seed", 1);
    private static final int DAYS = 30;
    private static final int ACTS_A_DAY = 10;
    private static final String ZONE = "time_zone=" + MockShop.ZONE;

    private static final String ON_OFFER = "{\"hidden\": false, \"withheld\": false}";

    private record OnItsWay(Instant arrival, Sent delivery) {}

    /** What is left of an order's line, or of a whole order, after its returns. */
    private record Kept(double quantity, BigDecimal value) {
        Kept plus(Kept other) {
            return new Kept(quantity + other.quantity, value.add(other.value));
        }

        @Override
        public String toString() {
            return quantity + " for " + money(value);
        }
    }

    private final Random random = new Random(SEED);
    private final Queue<OnItsWay> network = new PriorityQueue<>(Comparator.comparing(OnItsWay::arrival));
    private MockShop shop;
    private Shopkeeper keeper;
    private ConnectedServer kindred;
    private MockShop.Product blocked;

    @ParameterizedTest
    @ValueSource(strings = {"shopify", "woocommerce"})
    void kindredOffersAndCountsWhatTheShopDoes(String kind, @TempDir Path data) throws IOException, SQLException {
        Instant start = Instant.now().minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.SECONDS);
        shop = kind.equals("shopify") ? new MockShopify(start) : new MockWoo(start);
        keeper = new Shopkeeper(shop, random);
        keeper.stockUp(24, 20);
        String database = TestDatabases.createMigrated();

        playFirstDayAndKill(database, data);

        try (TestServer server = new TestServer()
                .with("DATABASE_URL", database)
                .with("DATA_DIR", data.toString())
                .start()) {
            kindred = new ConnectedServer(server.url(), database, "shop");
            for (int day = 2; day <= DAYS; day++) {
                playDay(day, server);
            }
            assertThat(kindred.runs())
                    .noneMatch(run -> run.get("status").asText().equals("failed"));
        }
    }

    private void playFirstDayAndKill(String database, Path data) throws IOException, SQLException {
        Map<String, String> settings =
                Map.of("DATABASE_URL", database, "DATA_DIR", data.toString(), "S2S_TOKENS", TestServer.SERVICE_TOKEN);
        try (ServerProcess process = new ServerProcess(settings)) {
            kindred = new ConnectedServer(process.url(), database, "shop");
            kindred.importFile("items?" + ZONE, shop.productExport());
            kindred.importFile("feedback?" + ZONE, shop.orderExport());
            kindred.connect(shop.kind());

            blocked = shop.products.get(0);
            kindred.owner().put("/items/" + blockedId() + "/block", null).expect(204);
            try (Connection importing = kindred.lockItems()) {
                for (int act = 0; act < 3 * ACTS_A_DAY; act++) {
                    shop.pass(Duration.ofDays(1).dividedBy(3 * ACTS_A_DAY));
                    keeper.act();
                    deliverUpTo(shop.now);
                }
                assertThat(kindred.waiting()).isPositive();
                process.kill();
                importing.rollback();
            }
            kindred.letLeasesRunOut();
        }
    }

    /** Every third day, the two exports of the morning are imported in the evening. */
    private void playDay(int day, TestServer server) {
        List<String> exports = List.of();
        for (int act = 0; act < ACTS_A_DAY; act++) {
            Duration step = Duration.ofDays(1).dividedBy(ACTS_A_DAY);
            shop.pass(step);
            server.clock().advance(step);
            keeper.act();
            if (day == DAYS / 2 && act == 5) {
                keeper.eraseCustomer();
            }
            deliverUpTo(shop.now);
            if (day % 3 == 0 && act == 3) {
                exports = List.of(shop.productExport(), shop.orderExport());
            } else if (day % 3 == 0 && act == 8) {
                kindred.importFile("items?missing=hide&" + ZONE, exports.get(0));
                kindred.importFile("feedback?" + ZONE, exports.get(1));
            }
        }
        if (day % 5 == 0) {
            deliverUpTo(Instant.MAX);
            kindred.awaitApplied();
            // Sales that started or ended with the last act take a few seconds.
            await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> assertAlike("on day " + day));
        } else {
            kindred.awaitApplied();
        }
    }

    /** A third of the deliveries are up to eight hours late, and a fifth come twice. */
    private void deliverUpTo(Instant time) {
        for (Sent delivery : shop.outbox) {
            for (int copy = random.nextInt(5) == 0 ? 2 : 1; copy > 0; copy--) {
                int delay = random.nextInt(3) == 0 ? random.nextInt(8 * 3600) : -random.nextInt(1000);
                network.add(new OnItsWay(shop.now.plusSeconds(delay), delivery));
            }
        }
        shop.outbox.clear();
        while (!network.isEmpty() && !network.element().arrival().isAfter(time)) {
            kindred.send(network.remove().delivery());
        }
    }

    private String blockedId() {
        return shop instanceof MockShopify ? blocked.handle : "" + blocked.id;
    }

    private void assertAlike(String when) {
        SortedMap<String, Offer> offers = shop.offers();
        if (blocked != null) {
            offers.remove(blockedId());
        }
        assertSame("the offer " + when, offered(), offers);
        Map<String, String> prices = new TreeMap<>();
        offers.forEach((id, offer) -> {
            if (offer.inStock()) {
                prices.put(id, offer.price());
            }
        });
        assertSame("a list " + when, listed(), prices);
        assertSame("the sales " + when, counted(), sold());
    }

    /** Names only what differs. */
    private static void assertSame(String what, Map<String, ?> inKindred, Map<String, ?> inShop) {
        Set<String> keys = new HashSet<>(inKindred.keySet());
        keys.addAll(inShop.keySet());
        assertThat(keys.stream()
                        .filter(key -> !Objects.equals(inKindred.get(key), inShop.get(key)))
                        .map(key -> "%s: Kindred has %s, the shop %s%n"
                                .formatted(key, inKindred.get(key), inShop.get(key))))
                .as("%s, with the seed %d", what, SEED)
                .isEmpty();
    }

    private SortedMap<String, Offer> offered() {
        SortedMap<String, Offer> offers = new TreeMap<>();
        for (JsonNode item : kindred.owner()
                .get("/items?limit=1000&filter=" + URLEncoder.encode(ON_OFFER, UTF_8))
                .json()
                .get("items")) {
            JsonNode attributes = item.get("attributes");
            String price = money(attributes.path("price").decimalValue());
            String regular = attributes.has("regular_price")
                    ? money(attributes.get("regular_price").decimalValue())
                    : price;
            offers.put(
                    item.get("item_id").asText(),
                    new Offer(
                            item.get("title").asText(),
                            texts(item.get("genres")),
                            texts(item.get("tags")),
                            attributes.path("description").asText(),
                            attributes.path("image_url").asText(),
                            price,
                            regular.equals(price) ? "" : regular,
                            attributes.path("in_stock").asBoolean(),
                            attributes.path("group_id").asText()));
        }
        return offers;
    }

    /** The prices in a shopper's list of all that is in stock, which is cached between two looks. */
    private Map<String, String> listed() {
        String filter = URLEncoder.encode("{\"attributes__in_stock\": true}", UTF_8);
        return kindred.owner()
                .get("/recommend/stranger?limit=1000&attributes=price&filter=" + filter)
                .json()
                .get("items")
                .valueStream()
                .collect(Collectors.toMap(
                        item -> item.get("item_id").asText(),
                        item -> money(item.at("/attributes/price").decimalValue())));
    }

    private static Set<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).collect(Collectors.toSet());
    }

    private Map<String, String> sold() {
        Map<String, Kept> sold = new TreeMap<>();
        for (Order order : shop.orders) {
            if (order.state == State.PAID && !keeper.erased.contains(order.buyer)) {
                for (Line line : order.lines) {
                    sold.merge(
                            key(shop.nameOf(order), order.buyer.email().toLowerCase(Locale.ROOT), shop.itemOf(line)),
                            new Kept(order.kept(line), line.valueOf(order.kept(line))),
                            Kept::plus);
                }
            }
        }
        return withoutEmpty(sold);
    }

    private Map<String, String> counted() {
        Map<String, Kept> counted = new TreeMap<>();
        for (JsonNode event : kindred.events()) {
            int sign = event.get("type").asText().equals("return") ? -1 : 1;
            counted.merge(
                    key(
                            event.get("order_id").asText(),
                            event.path("user_id").asText(""),
                            event.get("item_id").asText()),
                    new Kept(
                            sign * event.path("quantity").asDouble(1),
                            event.get("value").decimalValue().multiply(BigDecimal.valueOf(sign))),
                    Kept::plus);
        }
        return withoutEmpty(counted);
    }

    /** Shopify's deleted products are not told apart: their events may stay under any handle or SKU that they had. */
    private String key(String order, String user, String item) {
        boolean gone = shop instanceof MockShopify
                && shop.present().stream().noneMatch(product -> product.handle.equals(item));
        return order + " by '" + user + "' of " + (gone ? "a deleted product" : item);
    }

    private static Map<String, String> withoutEmpty(Map<String, Kept> lines) {
        return lines.entrySet().stream()
                .filter(line -> line.getValue().quantity() != 0
                        || line.getValue().value().signum() != 0)
                .collect(Collectors.toMap(
                        Map.Entry::getKey, line -> line.getValue().toString()));
    }
}
