package dev.kindred.recommender.segment;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.feedback.EventInput;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.segment.Meaning.PassedOver;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.VisitorIds;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Says what a message means.
 *
 * @param inCatalogue chooses between a product's id and its SKU
 */
record MessageReader(EventTypes types, RatingRange ratings, Predicate<String> inCatalogue, Instant now) {
    private static final Map<String, EventType> ECOMMERCE = Map.of(
            "product_viewed", EventType.VIEW,
            "product_clicked", EventType.CLICK,
            "product_added", EventType.CART,
            "product_list_viewed", EventType.IMPRESSION,
            "order_completed", EventType.PURCHASE,
            "order_refunded", EventType.RETURN,
            "order_cancelled", EventType.RETURN);
    private static final List<String> PRODUCT_IDS = List.of("product_id", "productId", "item_id", "sku", "id");
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s_]+");
    private static final int MAX_PRODUCTS = 1_000;

    /** Leaves room in an event_id for the number of a line. */
    private static final int MAX_MESSAGE_ID_LENGTH = 240;

    /** What the events of one message have in common. */
    private record Common(
            String userId,
            EventType type,
            @Nullable Instant time,
            @Nullable String messageId,
            @Nullable String orderId,
            Fields properties) {}

    Message read(Fields call, String defaultType) {
        String type = requireNonNullElse(call.label("type"), defaultType);
        String user = call.label("userId");
        return new Message(
                type,
                call.label("event"),
                user != null ? user : call.label("anonymousId"),
                call.label("messageId"),
                meaningOf(call, type));
    }

    private Meaning meaningOf(Fields call, String type) {
        if (!call.node().isObject()) {
            return new PassedOver(Reason.INVALID_FIELD, "a message must be an object");
        }
        try {
            return switch (type.toLowerCase(Locale.ROOT)) {
                case "track" -> track(call);
                case "identify" -> merge(call, "anonymousId");
                case "alias" -> merge(call, call.id("previousId").isPresent() ? "previousId" : "anonymousId");
                default -> new PassedOver(Reason.UNSUPPORTED_TYPE, "only track, identify and alias are used");
            };
        } catch (Problem fault) {
            return new PassedOver(Reason.INVALID_FIELD, fault.detail());
        }
    }

    private static Meaning merge(Fields call, String fromField) {
        Optional<String> into = call.id("userId");
        Optional<String> from = call.id(fromField);
        // Anyone can be a visitor, and could then read the history that they had named.
        if (into.filter(VisitorIds::isVisitor).isPresent()) {
            throw call.invalid("userId", "is a visitor's id, and a visitor cannot take over a history");
        }
        return into.isEmpty() || from.isEmpty() || from.equals(into)
                ? new PassedOver(Reason.NOTHING_TO_MERGE, "a merge needs a userId and a different " + fromField)
                : new Meaning.Merge(from.get(), into.get());
    }

    private Meaning track(Fields call) {
        String event = call.id("event").orElseThrow(() -> call.invalid("event", "is required"));
        String name =
                BETWEEN_WORDS.matcher(event.strip().toLowerCase(Locale.ROOT)).replaceAll("_");
        Optional<EventType> type = Optional.ofNullable(ECOMMERCE.get(name)).or(() -> types.named(name));
        if (type.isEmpty()) {
            return new PassedOver(
                    Reason.UNKNOWN_EVENT, "to keep this event, declare an event type named " + Text.quote(name));
        }
        Optional<String> user = call.id("userId").or(() -> call.id("anonymousId"));
        if (user.isEmpty()) {
            return new PassedOver(Reason.NO_USER, "it has neither a userId nor an anonymousId");
        }
        Optional<String> messageId = call.id("messageId");
        if (messageId.filter(id -> id.length() > MAX_MESSAGE_ID_LENGTH).isPresent()) {
            throw call.invalid("messageId", "is longer than " + MAX_MESSAGE_ID_LENGTH + " characters");
        }
        // The time comes from a device's clock. One that runs ahead gives way to the time of arrival.
        Optional<Instant> time =
                call.time("timestamp").or(() -> call.time("originalTimestamp")).filter(given -> !given.isAfter(now));
        Fields properties = call.object("properties");
        return products(new Common(
                user.get(),
                type.get(),
                time.orElse(null),
                messageId.orElse(null),
                orderId(properties, type.get(), messageId).orElse(null),
                properties));
    }

    /** A purchase's products are one basket, even if the order has no id. */
    private static Optional<String> orderId(Fields properties, EventType type, Optional<String> messageId) {
        return isSale(type)
                ? properties
                        .id("order_id")
                        .or(() -> properties.id("orderId"))
                        .or(() -> messageId.filter(id -> type.equals(EventType.PURCHASE)))
                : Optional.empty();
    }

    private Meaning products(Common common) {
        List<Fields> lines = common.properties().objects("products");
        if (lines.size() > MAX_PRODUCTS) {
            throw common.properties().invalid("products", "has more than " + MAX_PRODUCTS + " entries");
        }
        return lines.isEmpty() ? withoutLines(common) : ofLines(common, lines);
    }

    private Meaning withoutLines(Common common) {
        Optional<EventInput> single =
                namesOnlyTheSale(common) ? Optional.empty() : event(common, common.properties(), common.messageId());
        if (single.isPresent()) {
            return Meaning.Events.of(List.of(single.get()));
        }
        // Otherwise a refund of some products would be taken for one of the whole order.
        common.properties().requireArrayIfGiven("products");
        return common.type().equals(EventType.RETURN) && common.orderId() != null
                ? new Meaning.WholeRefund(common.userId(), common.orderId(), common.time())
                : noProduct(common.properties());
    }

    private Meaning ofLines(Common common, List<Fields> lines) {
        List<EventInput> events = new ArrayList<>();
        List<PassedOver> leftOut = new ArrayList<>();
        Set<String> items = new HashSet<>();
        for (int index = 0; index < lines.size(); index++) {
            Fields line = lines.get(index);
            try {
                Optional<EventInput> event = event(common, line, Message.idOfLine(common.messageId(), index));
                if (event.isEmpty()) {
                    leftOut.add(noProduct(line));
                } else if (common.messageId() == null && !items.add(event.get().itemId())) {
                    // The log tells two lines of one item apart only by their ids.
                    leftOut.add(
                            new PassedOver(Reason.DUPLICATE, "without a messageId, a product may be named only once"));
                } else {
                    events.add(event.get());
                }
            } catch (Problem fault) {
                leftOut.add(new PassedOver(Reason.INVALID_FIELD, fault.detail()));
            }
        }
        return events.isEmpty() ? leftOut.get(0) : new Meaning.Events(events, leftOut);
    }

    /** A bare id beside an order's is that of the payment or the refund, unless the catalogue has it. */
    private boolean namesOnlyTheSale(Common common) {
        Fields sale = common.properties();
        return isSale(common.type())
                && PRODUCT_IDS.stream().noneMatch(name -> !name.equals("id") && sale.label(name) != null)
                && sale.readableId("id").filter(inCatalogue).isEmpty();
    }

    private static PassedOver noProduct(Fields product) {
        return new PassedOver(Reason.NO_PRODUCT, product.path() + "product_id and sku are both missing");
    }

    private Optional<EventInput> event(Common common, Fields product, @Nullable String eventId) {
        return itemId(product).map(itemId -> {
            Optional<BigDecimal> quantity = product.number("quantity");
            require(product, "quantity", quantity.map(units -> Event.Details.quantityFault(units.doubleValue())));
            Optional<BigDecimal> value = isSale(common.type()) ? value(product, quantity) : Optional.empty();
            return new EventInput(
                    common.userId(),
                    itemId,
                    common.type().name(),
                    common.type().equals(EventType.RATING) ? rating(product) : null,
                    common.time(),
                    quantity.map(BigDecimal::doubleValue).orElse(null),
                    value.orElse(null),
                    common.orderId(),
                    eventId,
                    recommendationId(product)
                            .or(() -> recommendationId(common.properties()))
                            .orElse(null));
        });
    }

    private Optional<String> itemId(Fields product) {
        List<String> ids = PRODUCT_IDS.stream()
                .flatMap(name -> product.readableId(name).stream())
                .toList();
        if (ids.isEmpty()) {
            // Refuses the first that is given, with its fault.
            PRODUCT_IDS.forEach(product::id);
        }
        return ids.stream()
                .filter(inCatalogue)
                .findFirst()
                .or(() -> ids.stream().findFirst());
    }

    /** The price is that of one unit. */
    private static Optional<BigDecimal> value(Fields product, Optional<BigDecimal> quantity) {
        Optional<BigDecimal> price = product.number("price");
        require(product, "price", price.map(Event.Details::valueFault));
        Optional<BigDecimal> value =
                price.map(Event.Details::rounded).map(each -> each.multiply(quantity.orElse(BigDecimal.ONE)));
        require(product, "price times quantity", value.map(Event.Details::valueFault));
        return value;
    }

    private double rating(Fields product) {
        double rating = product.number("rating")
                .orElseThrow(() -> product.invalid("rating", "is required"))
                .doubleValue();
        require(product, "rating", Optional.ofNullable(ratings.fault(rating)));
        return rating;
    }

    private static Optional<String> recommendationId(Fields fields) {
        return fields.readableText("recommendation_id")
                .filter(id -> id.length() <= Event.Details.MAX_RECOMMENDATION_ID_LENGTH);
    }

    private static boolean isSale(EventType type) {
        return type.equals(EventType.PURCHASE) || type.equals(EventType.RETURN);
    }

    private static void require(Fields fields, String name, Optional<String> fault) {
        if (fault.isPresent()) {
            throw fields.invalid(name, fault.get());
        }
    }
}
