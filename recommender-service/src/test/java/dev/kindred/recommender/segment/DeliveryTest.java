package dev.kindred.recommender.segment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.feedback.EventInput;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.shared.Text;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DeliveryTest {
    private static final Instant NOW = Instant.parse("2026-06-01T00:00:00Z");
    private static final MessageReader READER =
            new MessageReader(EventTypes.BUILT_IN, new RatingRange(1, 5), "stocked"::equals, NOW);
    private static final String ORDER = """
            {"type": %s, "event": %s, "userId": %s, "messageId": %s, "timestamp": %s,
             "properties": {"order_id": %s, "products": [{"product_id": %s, "price": %s, "quantity": %s}, %s]}}""";
    private static final List<String> SOUND = List.of(
            "\"track\"", "\"Order Completed\"", "\"u\"", "\"m\"", "null", "\"o\"", "\"p\"", "2.5", "2", "{\"sku\": 7}");

    private static Meaning meaning(String json) {
        return Delivery.parse(json, "track", READER).messages().get(0).meaning();
    }

    private static EventInput viewed(String more, String properties) {
        String json = "{\"event\": \"product viewed\", \"userId\": 7, %s \"properties\": {%s}}";
        return ((Meaning.Events) meaning(json.formatted(more, properties)))
                .events()
                .get(0);
    }

    @Provide
    Arbitrary<Map<Integer, String>> damage() {
        Arbitrary<String> values = Arbitraries.of(
                "null",
                "true",
                "[]",
                "{}",
                "0",
                "-1",
                "1e999999999",
                "1e-999999999",
                "999999999999",
                "\"\"",
                "\"\\u0000\"",
                "\"\\ud800\"",
                "\"12.5\"",
                "\"identify\"",
                "\"rating\"",
                "\"Order Refunded\"",
                "\"+999999999-01-01T00:00:00Z\"",
                "\"" + "x".repeat(250) + "\"",
                "\"" + "x".repeat(300) + "\"");
        return Arbitraries.maps(Arbitraries.integers().between(0, SOUND.size() - 1), values)
                .ofMaxSize(3);
    }

    @Property(seed = "15", tries = 2_000)
    void noFieldCanFailABatchOrMakeAnEventThatTheLogRefuses(@ForAll("damage") Map<Integer, String> damage) {
        String json = ORDER.formatted(IntStream.range(0, SOUND.size())
                .mapToObj(place -> damage.getOrDefault(place, SOUND.get(place)))
                .toArray());

        Message message = Delivery.parse(json, "track", READER).messages().get(0);

        assertThat(Stream.of(message.type(), message.event(), message.userId(), message.messageId()))
                .allMatch(text -> text == null || Text.fault(text) == null);
        if (message.meaning() instanceof Meaning.Events made) {
            assertThat(made.events()).isNotEmpty().allSatisfy(event -> {
                assertThat(Stream.of(event.userId(), event.itemId(), event.orderId(), event.eventId()))
                        .allMatch(id -> id == null || Text.idFault(id) == null);
                assertThat(Optional.ofNullable(event.quantity()).map(Event.Details::quantityFault))
                        .isEmpty();
                assertThat(Optional.ofNullable(event.value()).map(Event.Details::valueFault))
                        .isEmpty();
            });
        }
    }

    @ParameterizedTest
    @CsvSource({
        "2026-01-31T12:00:00.250Z, 2026-01-31T12:00:00.250Z",
        "2026-01-31T12:00:00+05:30, 2026-01-31T06:30:00Z",
        "2026-01-31T12:00:00-0200, 2026-01-31T14:00:00Z",
        "2026-01-31 12:00:00, 2026-01-31T12:00:00Z",
        "2062-01-31T12:00:00Z,"
    })
    void aTimeIsReadAsClientsWriteItAndOneInTheFutureIsDropped(String written, Instant read) {
        assertThat(viewed("\"originalTimestamp\": \"" + written + "\",", "\"sku\": 1")
                        .timestamp())
                .isEqualTo(read);
    }

    @Test
    void theSkuIsTakenWhereOnlyItIsInTheCatalogue() {
        assertThat(viewed("", "\"product_id\": 1, \"sku\": \"stocked\"").itemId())
                .isEqualTo("stocked");
        assertThat(viewed("", "\"product_id\": 1, \"sku\": \"other\"").itemId()).isEqualTo("1");
    }

    @Test
    void aFaultyProductCostsAnOrderOnlyThatLine() {
        Meaning.Events made =
                (Meaning.Events) meaning(ORDER.formatted(SOUND.toArray()).replace("2.5", "\"$2.50\""));

        assertThat(made.events()).map(EventInput::eventId).containsExactly("m#1");
        assertThat(made.remark()).startsWith("1 of 2 products left out: properties.products[0].price must be a number");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"sku\": \"a\"}", "\"a, b\""})
    void aRefundWhoseProductsAreNoArrayDoesNotReturnTheWholeOrder(String products) {
        String refund = """
            {"event": "Order Refunded", "userId": "u", "properties": {"order_id": "o", "products": %s}}""";

        assertThat(meaning(refund.formatted(products)))
                .isEqualTo(new Meaning.PassedOver(Reason.INVALID_FIELD, "properties.products must be an array"));
        assertThat(meaning(refund.formatted("[]"))).isEqualTo(new Meaning.WholeRefund("u", "o", null));
    }
}
