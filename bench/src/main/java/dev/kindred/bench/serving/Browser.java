package dev.kindred.bench.serving;

import static java.util.Objects.requireNonNull;

import dev.kindred.bench.serving.PlainConnection.Sender;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Views product pages on one connection, each time as a new or a returning visitor. */
final class Browser implements AutoCloseable {
    private static final double RETURNS = 0.3;
    private static final double CLICKS = 0.1;
    private static final double CARTS_AFTER_CLICK = 0.3;
    private static final double BUYS_AFTER_CART = 0.5;
    private static final double SIGNS_IN = 0.02;
    private static final int REMEMBERED_VISITORS = 150;
    private static final String CARDS = "attributes=@card";
    private static final String CONTEXT = ",\"context\":{\"language\":\"en\",\"device\":\"desktop\"}";
    private static final List<String> ROWS = List.of(Storefront.SIMILAR, Storefront.FOR_YOU);
    /** An impression's id is so many characters from the end of its list's id, and its place. */
    private static final int ID_END = 12;

    /** How a page's rows and events are spread over requests. */
    enum Shape {
        /** One each for a new visitor, the view, either row and the impressions. Every release from 1.1 on takes it. */
        SEPARATE,
        /** As kindred.js sends them: one for both rows, which also makes a new visitor, and one for all events. */
        TOGETHER
    }

    record Visitor(String id, Sender sender) {}

    private record Tokens(String userId, String accessToken) {
        Visitor madeBy(Sender stranger) {
            return new Visitor(userId, stranger.holding(accessToken));
        }
    }

    private record Entry(String itemId) {}

    private record Row(String recommendationId, List<Entry> items) {}

    private record Rows(List<Row> rows, @Nullable Tokens visitor) {}

    private record Card(String scenario, String listId, String itemId) {
        String listField() {
            return ",\"recommendation_id\":\"" + listId + "\"";
        }
    }

    private record Page(Visitor visitor, List<Card> cards) {}

    private final Storefront shop;
    private final Tally tally;
    private final PlainConnection connection;
    private final SplittableRandom random;
    private final List<Visitor> earlier;

    /** @param earlier the visitors who may return, which it changes */
    Browser(Storefront shop, List<Visitor> earlier, SplittableRandom random) throws IOException {
        this.earlier = earlier;
        this.random = random;
        this.shop = shop;
        tally = shop.tally();
        connection = new PlainConnection(shop.kindred());
    }

    void viewPage(Shape shape) throws IOException {
        String item = shop.popularItem(random);
        boolean returns = !earlier.isEmpty() && random.nextDouble() < RETURNS;
        Page page = switch (shape) {
            case SEPARATE -> separately(returns ? returning() : newVisitor(), item);
            case TOGETHER -> returns ? together(returning(), item) : togetherAsStranger(item);
        };
        tally.sawExperiment(page.visitor().id());
        if (random.nextDouble() < CLICKS) {
            follow(page.visitor(), page.cards().get(random.nextInt(page.cards().size())));
        }
        if (random.nextDouble() < SIGNS_IN) {
            connection.post(
                    Sender.SERVICE,
                    "/users/customer-" + randomId() + "/merge",
                    "{\"from_user_id\":\"" + page.visitor().id() + "\"}");
        } else {
            remember(page.visitor());
        }
    }

    /** Leaves in the log what so many page views would, in one request. Their lists are for nobody, and so cached. */
    void fillLog(int pages) throws IOException {
        StringJoiner events = new StringJoiner(",", "[", "]");
        for (int page = 0; page < pages; page++) {
            String user = ",\"user_id\":\"guest-" + randomId() + "\"";
            String item = shop.popularItem(random);
            events.add(event("view", item, user));
            for (String seed : List.of(item, shop.popularItem(random))) {
                for (Card card : row(Sender.SERVICE, Storefront.SIMILAR, "item_id=" + seed)) {
                    events.add(event("impression", card, user));
                }
            }
        }
        connection.post(Sender.SERVICE, "/feedback", events.toString());
    }

    private Page separately(Visitor visitor, String item) throws IOException {
        report(visitor, List.of(event("view", item, "")));
        List<Card> cards = new ArrayList<>(row(visitor.sender(), Storefront.SIMILAR, CARDS + "&item_id=" + item));
        cards.addAll(row(visitor.sender(), Storefront.FOR_YOU, CARDS));
        report(
                visitor,
                cards.stream().map(card -> event("impression", card, "")).toList());
        return new Page(visitor, cards);
    }

    private Page together(Visitor visitor, String item) throws IOException {
        return see(connection.get(visitor.sender(), rowsPath(item), Rows.class), visitor, item);
    }

    private Page togetherAsStranger(String item) throws IOException {
        Sender stranger = stranger(true);
        Rows rows = connection.get(stranger, rowsPath(item) + "&new_visitor=true", Rows.class);
        return see(rows, requireNonNull(rows.visitor()).madeBy(stranger), item);
    }

    private static String rowsPath(String item) {
        return "/rows?scenario=" + Storefront.SIMILAR + "&scenario=" + Storefront.FOR_YOU + "&" + CARDS
                + "&context.language=en&context.device=desktop&row.0.item_id=" + item + "&viewed=" + item;
    }

    private Page see(Rows answer, Visitor visitor, String item) throws IOException {
        List<Card> cards = new ArrayList<>();
        List<String> events = new ArrayList<>(List.of(event("view", item, CONTEXT)));
        for (int row = 0; row < ROWS.size(); row++) {
            int place = 0;
            for (Card card : cardsOf(answer.rows().get(row), ROWS.get(row))) {
                cards.add(card);
                String id = card.listId().substring(card.listId().length() - ID_END) + "." + ++place;
                events.add(event(id, "impression", card.itemId(), card.listField() + CONTEXT));
            }
        }
        report(visitor, events);
        return new Page(visitor, cards);
    }

    private void follow(Visitor visitor, Card card) throws IOException {
        report(visitor, List.of(event("click", card, "")));
        tally.add(card.scenario(), "clicks", 1);
        if (random.nextDouble() >= CARTS_AFTER_CLICK) {
            return;
        }
        report(visitor, List.of(event("cart", card.itemId(), "")));
        tally.add(card.scenario(), "carts", 1);
        if (random.nextDouble() >= BUYS_AFTER_CART) {
            return;
        }
        int value = 5 + random.nextInt(195);
        String order = ",\"user_id\":\"" + visitor.id() + "\",\"order_id\":\"" + randomId() + "\",\"value\":" + value;
        connection.post(Sender.SERVICE, "/feedback", event("purchase", card.itemId(), order));
        tally.add(card.scenario(), "purchases", 1);
        tally.add(card.scenario(), "revenue", value);
        tally.bought(visitor.id());
    }

    private Sender stranger(boolean inPage) {
        return new Sender(shop.browserKey(), "198.18." + random.nextInt(256) + "." + random.nextInt(256), inPage);
    }

    private Visitor newVisitor() throws IOException {
        Sender stranger = stranger(false);
        return Json.readOwn(connection.post(stranger, "/auth/visitors", ""), Tokens.class)
                .madeBy(stranger);
    }

    private Visitor returning() {
        return earlier.remove(random.nextInt(earlier.size()));
    }

    private void remember(Visitor visitor) {
        earlier.add(visitor);
        if (earlier.size() > REMEMBERED_VISITORS) {
            earlier.remove(0);
        }
    }

    private List<Card> row(Sender sender, String scenario, String query) throws IOException {
        return cardsOf(connection.get(sender, "/scenarios/" + scenario + "/items?" + query, Row.class), scenario);
    }

    /** Every card of a list is seen. */
    private List<Card> cardsOf(Row row, String scenario) {
        List<Card> cards = row.items().stream()
                .map(entry -> new Card(scenario, row.recommendationId(), entry.itemId()))
                .toList();
        tally.add(scenario, "lists", 1);
        tally.add(scenario, "impressions", cards.size());
        return cards;
    }

    private void report(Visitor visitor, List<String> events) throws IOException {
        connection.post(visitor.sender(), "/feedback", "[" + String.join(",", events) + "]");
    }

    private String event(String type, Card card, String moreFields) {
        return event(type, card.itemId(), card.listField() + moreFields);
    }

    private String event(String type, String item, String moreFields) {
        StringJoiner id = new StringJoiner("-");
        for (int part = 0; part < 4; part++) {
            id.add(Integer.toUnsignedString(random.nextInt()));
        }
        return event(id.toString(), type, item, moreFields);
    }

    private static String event(String id, String type, String item, String moreFields) {
        return "{\"type\":\"" + type + "\",\"item_id\":\"" + item + "\",\"event_id\":\"" + id + "\"" + moreFields + "}";
    }

    private String randomId() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }

    @Override
    public void close() throws IOException {
        connection.close();
    }
}
