package dev.kindred.recommender.report;

import dev.kindred.recommender.event.EventType;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;

/**
 * Credits one user's actions to the lists that led to them. It looks only at the actions, never at what was credited
 * before, so it gives the same in whatever order they arrived, and however often it is asked.
 *
 * @param productOf the same for an item and the other variants of its group
 */
record LastClick(CreditWindows windows, ToLongFunction<String> productOf) {

    /** An action on an item of a list. */
    private record Touch(String itemId, RecommendationIds.Issued list, int position, Instant time) {

        Credit credit(EventType kind, long occasion, Instant at, BigDecimal revenue) {
            return new Credit(kind.name(), itemId, occasion, list.scenarioId(), position, at, revenue);
        }

        Credit credit(EventType kind, Instant at) {
            return credit(kind, list.serial(), at, BigDecimal.ZERO);
        }
    }

    /** @param actions all but impressions, oldest first */
    Collection<Credit> of(List<UserAction> actions, List<OrderLine> lines) {
        Map<Credit.Key, Credit> credits = new LinkedHashMap<>();
        Consumer<Credit> once = credit -> credits.putIfAbsent(credit.key(), credit);
        Map<Long, List<Touch>> touches = new HashMap<>();
        for (UserAction action : actions) {
            boolean click = action.is(EventType.CLICK);
            if (click || action.is(EventType.CART)) {
                touch(action, action.list(), click ? windows.click() : windows.purchase())
                        .ifPresent(touch -> {
                            touches.computeIfAbsent(
                                            productOf.applyAsLong(action.itemId()), product -> new ArrayList<>())
                                    .add(touch);
                            once.accept(touch.credit(click ? EventType.CLICK : EventType.CART, action.time()));
                        });
            }
        }
        actions.stream()
                .filter(action -> action.is(EventType.CART) && action.list().isEmpty())
                .forEach(cart -> lastBefore(cart, touches)
                        .ifPresent(touch -> once.accept(touch.credit(EventType.CART, cart.time()))));
        for (OrderLine line : lines) {
            UserAction purchase = line.purchase();
            Optional<Touch> named = touch(purchase, line.list(), windows.purchase());
            lastBefore(purchase, touches)
                    .filter(last -> named.isEmpty()
                            || last.time().isAfter(named.get().list().time()))
                    .or(() -> named)
                    .ifPresent(touch -> once.accept(
                            touch.credit(EventType.PURCHASE, line.occasion(), purchase.time(), line.revenue())));
        }
        return credits.values();
    }

    private Optional<Touch> lastBefore(UserAction action, Map<Long, List<Touch>> touches) {
        return touches.getOrDefault(productOf.applyAsLong(action.itemId()), List.of()).stream()
                .filter(touch -> action.follows(touch.time())
                        && !action.time().isAfter(touch.time().plus(windows.purchase())))
                .reduce((earlier, later) -> later);
    }

    private Optional<Touch> touch(UserAction action, Optional<RecommendationIds.Issued> named, Duration window) {
        return named.filter(list -> list.earnsAt(action.time(), windows.of(list, window)))
                .flatMap(list -> list.positionOf(action.itemId()).stream()
                        .mapToObj(position -> new Touch(action.itemId(), list, position, action.time()))
                        .findFirst());
    }
}
