package dev.kindred.standalone.scenario;

import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A small shop with brands, prices, stock and variants, and the calls that the scenario tests share. */
final class Store {

    static final int ITEMS = 120;
    static final int BUYERS = 40;

    private Store() {}

    /** Items i0 to i119 of four brands, each pair being variants of one product. Nobody has taken those from i90 on. */
    static void stock(Client service) {
        List<Object> items = new ArrayList<>();
        for (int i = 0; i < ITEMS; i++) {
            items.add(Map.of(
                    "item_id",
                    "i" + i,
                    "title",
                    "Thing " + i,
                    "tags",
                    i % 10 == 9 ? List.of("sale") : List.of(),
                    "attributes",
                    Map.of(
                            "brand",
                            brandOf("i" + i),
                            "price",
                            10 + i,
                            "in_stock",
                            i % 7 != 0,
                            "group_id",
                            "g" + i / 2,
                            "margin",
                            i % 5,
                            "countries",
                            i % 3 == 0 ? List.of("DE", "FR") : List.of("FR"))));
        }
        Random random = new Random(1);
        List<Object> events = new ArrayList<>();
        for (int buyer = 0; buyer < BUYERS; buyer++) {
            for (int i = 0; i < 12; i++) {
                events.add(Map.of(
                        "user_id",
                        "b" + buyer,
                        "item_id",
                        "i" + (buyer % 3 * 30 + (int) (30 * Math.pow(random.nextDouble(), 2)))));
            }
        }
        service.post("/items", items).expect(200);
        service.post("/feedback", events).expect(200);
        Shop.rebuild(service);
    }

    static int numberOf(String itemId) {
        return Integer.parseInt(itemId.substring(1));
    }

    static String brandOf(String itemId) {
        return "brand-" + numberOf(itemId) / 2 % 4;
    }

    /** JSON with apostrophes for its quotation marks. */
    static String json(String text, Object... values) {
        return text.formatted(values).replace('\'', '"');
    }

    static Response put(Client service, String name, String scenario, Object... values) {
        return service.put("/scenarios/" + name, json(scenario, values));
    }

    static void send(Client client, String event, Object... values) {
        client.post("/feedback", json(event, values)).expect(200);
    }

    /** The items of a list that a rule has moved. */
    static List<String> movedBy(Response list, String rule) {
        return list.json()
                .get("items")
                .valueStream()
                .filter(entry -> entry.get("rules")
                        .valueStream()
                        .anyMatch(label -> label.asText().equals(rule)))
                .map(entry -> entry.get("item_id").asText())
                .toList();
    }
}
