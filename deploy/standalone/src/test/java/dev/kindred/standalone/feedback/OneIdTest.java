package dev.kindred.standalone.feedback;

import static dev.kindred.standalone.feedback.Books.SHOPIFY;
import static dev.kindred.standalone.feedback.Books.json;
import static dev.kindred.standalone.feedback.Books.line;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.alias.Customer;
import dev.kindred.recommender.feedback.ShopOrders;
import dev.kindred.recommender.order.ShopOrder;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.TestServer;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The other ids of items and of customers, and erasure for good. Each test has ids of its own. */
class OneIdTest {

    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("GLOBAL_CACHE_TTL", "365d");

    private static final Instant MAY = Instant.parse("2025-05-02T09:00:00Z");
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private static Books books;
    private static Client service;

    @BeforeAll
    static void open() {
        books = new Books(SERVER);
        service = SERVER.service();
        books.item("tea", "TEA-1");
        books.item("jam", "JAM-1");
    }

    @AfterEach
    void theSummaryFollows() throws SQLException {
        books.assertThatTheSummaryFollowsTheLog();
    }

    @Test
    void everyWriterResolvesTextsAndNumbersAlsoOfAHiddenItem() throws SQLException {
        books.item("lamp", "LAMP-1", new BigInteger("9007199254740993123"), 7.0);
        SERVER.user("al")
                .post("/feedback", json("{'item_id': 'LAMP-1', 'type': 'like'}"))
                .expect(200);
        service.patch("/items/lamp", Map.of("hidden", true)).expect(200);

        SERVER.user("al").post("/feedback", json("{'item_id': 'LAMP-1'}")).expectProblem(404, "unknown_item");
        books.post(
                "[{'user_id': 'al', 'item_id': 7, 'type': 'view'}, {'user_id': 'al', 'item_id': 'lamp', 'type': 'view'}]");
        books.post("{'user_id': 'al', 'item_id': 9007199254740993123, 'type': 'impression'}");
        books.segment(
                "{'type': 'track', 'event': 'Product Added', 'userId': 'al', 'properties': {'product_id': 'x9', 'sku': 'LAMP-1'}}");
        JsonNode report = books.file("user_id,item_id,type\nal,LAMP-1,click\nal,7,click\n");

        assertThat(books.events("al"))
                .containsExactly("cart lamp 1", "click lamp 2", "impression lamp 1", "like lamp 1", "view lamp 1");
        assertThat(report.toString()).doesNotContain("not in the catalogue");
        assertThat(SERVER.count("items WHERE item_id IN ('LAMP-1', '7', 'x9')")).isZero();
        service.delete("/users/al/feedback/LAMP-1").expect(204);
        assertThat(books.events("al")).isEmpty();
    }

    @Test
    void earlierEventsMoveToTheItemAndCountOnceWhenTheyComeAgain() {
        Runnable send = () -> {
            books.post("""
                    [{'user_id': 'bo', 'item_id': 'S', 'type': 'view'}, {'user_id': 'bo', 'item_id': 'S', 'type': 'impression'},
                     {'user_id': 'bo', 'item_id': 'M', 'rating': 4, 'timestamp': '%1$s'},
                     {'user_id': 'bo', 'item_id': 'M', 'type': 'cart', 'event_id': 'c'},
                     {'user_id': 'bo', 'item_id': 'S', 'order_id': 'api', 'value': 5},
                     {'user_id': 'bo', 'item_id': 'M', 'order_id': 'api', 'value': 6}]""", MAY);
            books.file(SHOPIFY + "#1,11,bo@x.example,paid,%1$s,S,1,10\n#1,11,bo@x.example,paid,%1$s,M,2,10\n", MAY);
        };
        send.run();

        books.item("shirt", "S", "M");

        for (int again = 0; again < 2; again++) {
            assertThat(books.events("bo"))
                    .containsExactly(
                            "cart shirt 1",
                            "impression shirt 1",
                            "purchase shirt 2 11",
                            "rating shirt 1",
                            "view shirt 1");
            assertThat(books.events("bo@x.example")).containsExactly("purchase shirt 3 30");
            service.get("/items/S").expectProblem(404, "unknown_item");
            assertThat(service.get("/latest?limit=100").itemIds())
                    .contains("shirt")
                    .doesNotContain("S", "M");
            send.run();
        }
    }

    @Test
    void anOwnIdWinsAndThenTheItemOnOfferThatHadTheAliasFirst() {
        books.item("z-first", "shared", "tea");
        books.item("a-second", "shared");

        assertThat(List.of(itemOf("tea"), itemOf("shared"))).containsExactly("tea", "z-first");
        service.patch("/items/z-first", Map.of("hidden", true)).expect(200);
        assertThat(itemOf("shared")).isEqualTo("a-second");
        service.delete("/items/z-first").expect(204);
        service.delete("/items/a-second").expect(204);
        assertThat(itemOf("shared")).as("no twin brings a deleted item back").isEqualTo("z-first");
        books.item("shared");
        assertThat(itemOf("shared")).isEqualTo("shared");
    }

    private static String itemOf(String id) {
        String user = UUID.randomUUID().toString();
        books.post("{'user_id': '%s', 'item_id': '%s'}", user, id);
        return books.events(user).get(0).split(" ", -1)[1];
    }

    @Test
    void storedEventsStayWhenAnAliasMovesOrGoesAndAreKnownAgain() {
        String file = "user_id,item_id,type,timestamp,order_id\ncy,ROAM,view,%1$s,\ncy,ROAM,purchase,%1$s,9\n";
        books.file(file, MAY);
        books.item("old-home", "ROAM");

        books.item("old-home");
        books.item("new-home", "ROAM");
        books.file(file, MAY);
        assertThat(itemOf("ROAM")).isEqualTo("new-home");
        books.item("new-home");
        books.file(file, MAY);
        books.post("{'user_id': 'cy', 'item_id': 'ROAM', 'order_id': 9}");

        assertThat(books.events("cy")).containsExactly("purchase old-home 1", "view old-home 1");
        assertThat(itemOf("ROAM")).isEqualTo("ROAM");
    }

    @Test
    void aRenamedItemTakesOverTheEventsAndAliasesOfTheDeletedOne() {
        books.item("old-name", "KEPT");
        books.post("{'user_id': 'di', 'item_id': 'old-name'}");

        books.item("new-name", "old-name");
        assertThat(books.events("di")).containsExactly("like old-name 1");
        service.delete("/items/old-name").expect(204);

        assertThat(books.events("di")).containsExactly("like new-name 1");
        assertThat(itemOf("KEPT")).isEqualTo("new-name");
    }

    @Test
    void anEventThatCommitsAfterItsAliasIsMovedAllTheSame() throws SQLException {
        try (Connection slow = SERVER.connect(Role.RECOMMENDER);
                Statement statement = slow.createStatement()) {
            slow.setAutoCommit(false);
            statement.execute("INSERT INTO items (item_id) VALUES ('LATE')");
            statement.execute("INSERT INTO feedback (user_id, item_id, type) VALUES ('ed', 'LATE', 'like')");
            books.item("late", "LATE");
            await().atMost(MINUTE)
                    .until(() -> SERVER.count(
                                    "pg_stat_activity WHERE datname = current_database() AND query LIKE 'SELECT virtualtransaction%'")
                            > 0);
            slow.commit();
        }

        await().atMost(MINUTE).until(() -> books.events("ed").equals(List.of("like late 1")));
    }

    @Test
    void aliasesThatAnEarlierReleaseWritesOrThatAnotherAttributeHoldsComeIntoForce() throws SQLException {
        books.post("{'user_id': 'flo', 'item_id': 'OLD-1'}");
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    INSERT INTO items (item_id, title, attributes, revision)
                    VALUES ('old', 'Old', '{"aliases": ["OLD-1", null, {}, ""], "ean": 4006381333931}', next_revision())
                    """);
        }
        await().atMost(MINUTE).until(() -> books.events("flo").equals(List.of("like old 1")));

        service.put("/attributes/ean", Map.of("role", "alias")).expect(200);
        assertThat(itemOf("4006381333931")).isEqualTo("old");
        service.put("/attributes/aliases", Map.of("role", "alias")).expect(200);
        assertThat(itemOf("OLD-1")).isEqualTo("old");
    }

    @Test
    void aPageThatKnowsOnlyAnAliasGetsTheItemsRows() {
        service.put("/scenarios/page", json("{'source': 'similar'}")).expect(200);

        assertThat(service.get("/items/TEA-1/similar").expect(200).itemIds())
                .contains("jam")
                .doesNotContain("tea");
        assertThat(service.get("/scenarios/page/items?item_id=TEA-1").itemIds())
                .contains("jam")
                .doesNotContain("tea");
        assertThat(service.post("/recommend", Map.of("history", List.of("JAM-1")))
                        .itemIds())
                .doesNotContain("jam");
    }

    @Test
    void whatATwinEarnedMovesToItsItemAndACancellationTakesItBack() {
        books.post("{'user_id': 'someone', 'item_id': 'TWIN'}");
        await().atMost(MINUTE)
                .until(() -> service.get("/latest?limit=100").itemIds().contains("TWIN"));
        service.put("/scenarios/row", json("{'limit': 1, 'pins': [{'item_id': 'TWIN', 'position': 1}]}"))
                .expect(200);
        String list = service.get("/scenarios/row/items?user_id=gus@x.example")
                .json()
                .get("recommendation_id")
                .asText();
        for (String type : List.of("impression", "click")) {
            books.post(
                    "{'user_id': 'gus@x.example', 'item_id': 'TWIN', 'type': '%s', 'recommendation_id': '%s'}",
                    type, list);
        }
        books.post("{'user_id': 'gus@x.example', 'item_id': 'TWIN', 'order_id': 77, 'value': 12}");
        assertThat(earned()).containsExactly("TWIN 1 1 1 12");

        books.item("real", "TWIN");
        assertThat(earned()).containsExactly("real 1 1 1 12");
        books.sold("77", SERVER.clock().instant(), new Customer("gus@x.example", "707", true), line(1, 11, "TWIN"));
        assertThat(earned()).containsExactly("real 1 1 1 11");
        books.shop().cancel("77", SERVER.clock().instant()).await();
        assertThat(earned()).containsExactly("real 1 1 0 0");
    }

    private static List<String> earned() {
        SERVER.awaitReports();
        return service.get("/scenarios/row/report")
                .json()
                .get("items")
                .valueStream()
                .map(item -> Stream.of("item_id", "impressions", "clicks", "purchases", "revenue")
                        .map(field -> item.get(field).asText())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    @Test
    void aCustomersNumberAndEmailsInAnyCaseReachOneUser() {
        books.post(
                "[{'user_id': '801', 'item_id': 'tea', 'type': 'view'}, {'user_id': 'Hal@X.example', 'item_id': 'tea', 'type': 'cart'}]");
        books.file(SHOPIFY + "#2,12,hal@new.example,paid,%s,TEA-1,1,3\n", MAY);
        assertThat(service.get("/recommend/801?limit=100").itemIds()).contains("jam");

        books.sold("13", MAY, new Customer("HAL@x.example", "801", true), line(1, 4, "JAM-1"));
        assertThat(service.get("/recommend/801?limit=100").itemIds()).doesNotContain("jam");
        books.shop().link(new Customer("hal@new.example", "801", true)).await();
        books.post("{'user_id': '801', 'item_id': 'tea', 'type': 'like'}");
        books.segment(
                "{'type': 'track', 'event': 'Product Clicked', 'userId': 'Hal@New.example', 'properties': {'sku': 'tea'}}");
        books.file("user_id,item_id,type\n801,jam,view\n");

        for (String id : List.of("801", "hal@x.example", "Hal@X.example", "hal@new.example")) {
            assertThat(books.events(id))
                    .containsExactly(
                            "cart tea 1",
                            "click tea 1",
                            "like tea 1",
                            "purchase jam 1 4",
                            "purchase tea 1 3",
                            "view jam 1",
                            "view tea 1");
        }
        service.delete("/users/hal@new.example").expect(204);
        books.post("{'user_id': '801', 'item_id': 'tea'}");
        assertThat(books.events("hal@x.example")).as("erased, with the links").isEmpty();
    }

    @Test
    void aCustomerWhoSignsInUnderTheirNumberKeepsOneHistory() {
        Client kim = SERVER.user("805");
        kim.post("/feedback", json("{'item_id': 'TEA-1', 'type': 'like'}")).expect(200);
        books.file(SHOPIFY + "#5,15,kim@x.example,paid,%s,JAM-1,1,3\n", MAY);

        books.sold("16", MAY, new Customer("kim@x.example", "805", false), line(1, 4, "jam"));
        kim.post("/feedback", json("{'item_id': 'jam', 'type': 'view'}")).expect(200);

        assertThat(books.events("kim@x.example")).hasSize(4);
        assertThat(kim.get("/recommend/805?limit=100").itemIds()).doesNotContain("tea", "jam");
        assertThat(kim.get("/users/805/events").json().get("items"))
                .as("the email was only typed")
                .isEmpty();
        books.shop().link(new Customer("kim@x.example", "805", true)).await();
        assertThat(kim.get("/users/805/events").json().get("items")).hasSize(4);
        kim.delete("/users/805").expect(204);
        assertThat(books.events("kim@x.example")).isEmpty();

        books.sold("17", MAY, new Customer("new@x.example", "805", false), line(1, 4, "jam"));
        assertThat(kim.get("/users/805/feedback").json().get("items"))
                .as("an email without a past")
                .hasSize(1);
    }

    @Test
    void typingAnothersEmailAtACheckoutReadsAndTakesNothingOfTheirs() {
        books.sold("21", MAY, new Customer("ivy@x.example", "811", true), line(1, 1, "tea"));
        books.sold("22", MAY, new Customer("guest@x.example", null, false), line(2, 2, "tea"));
        books.sold("23", MAY, new Customer("other@x.example", null, false), line(3, 3, "tea"));

        books.sold("24", MAY, new Customer("ivy@x.example", "666", false), line(1, 6, "jam"));
        assertThat(books.events("666")).containsExactly("purchase jam 1 6");
        books.sold("25", MAY, new Customer("guest@x.example", "667", false), line(1, 6, "jam"));
        books.sold("26", MAY, new Customer("other@x.example", "667", false), line(1, 7, "jam"));
        books.shop().erase(new Customer("ivy@x.example", "666", false)).await();

        assertThat(SERVER.user("667").get("/users/667/events").json().get("items"))
                .isEmpty();
        SERVER.user("667").delete("/users/667?for_good=true").expect(204);
        assertThat(books.events("guest@x.example")).contains("purchase tea 2 2");
        assertThat(books.events("811")).containsExactly("purchase tea 1 1");
        assertThat(books.events("other@x.example")).containsExactly("purchase tea 3 3");
    }

    @Test
    void aUserWhoWasErasedForGoodStaysOutUnderEveryIdAndMayComeBack() throws SQLException {
        Customer jo = new Customer("Jo@Gone.example", "82828282", true);
        books.sold("31", MAY, jo, line(2, 8, "tea"));

        service.delete("/users/82828282?for_good=true").expect(204);

        JsonNode report = books.file("""
                user_id,item_id,type,timestamp
                JO@gone.example,tea,view,%s
                82828282,tea,view,
                jo@gone.example,tea,return,%s
                stays,tea,view,
                """, MAY, SERVER.clock().instant().plusSeconds(60));
        assertThat(report.toString()).contains("3 rows were passed over, because the user was erased for good");
        books.file(SHOPIFY + "#n31,31,jo@gone.example,refunded,%s,TEA-1,2,4\n", MAY);
        assertThat(books.sold("31", MAY, jo, line(2, 8, "tea"))).isEqualTo(ShopOrders.Outcome.ERASED);
        books.shop()
                .refund("31", new ShopOrder.Refund("r", SERVER.clock().instant(), List.of(line(1, 4, "tea"))))
                .await();
        books.shop().link(jo).await();
        JsonNode receipt = books.segment("""
                [{'type': 'track', 'event': 'Product Viewed', 'userId': '82828282', 'timestamp': '%s', 'properties': {'sku': 'tea'}},
                 {'type': 'track', 'event': 'Order Cancelled', 'userId': '82828282', 'properties': {'order_id': '31'}}]""", MAY);
        assertThat(receipt.get("reasons").toString()).isEqualTo(json("[{'reason':'erased','count':2}]"));
        service.get("/events/incoming").expect(200);
        assertThat(SERVER.count("""
                (SELECT * FROM pg_tables WHERE schemaname = current_schema() AND tablename <> 'model_chunks' OFFSET 0) tables
                WHERE query_to_xml(format('SELECT t::text FROM %I.%I t', schemaname, tablename), false, false, '')::text ~* 'jo@gone|82828282'
                """)).as("tables that name the user").isZero();

        books.sold("32", SERVER.clock().instant().plusSeconds(1), jo, line(1, 5, "jam"));
        assertThat(books.events("82828282")).containsExactly("purchase jam 1 5");
        service.delete("/users/stays?for_good=maybe").expectProblem(400, "invalid_request", "for_good");
        assertThat(books.events("stays")).containsExactly("view tea 1");
    }
}
