package dev.kindred.recommender.event;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.shared.json.Json;
import io.vertx.sqlclient.Tuple;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Packs live impressions into rows of impression_lists: one for all that differ only in their item and their id. */
final class ImpressionRows {

    /** Taking one impression back rewrites its row. */
    private static final int MOST_IN_A_ROW = 100;

    /** So many characters of its id tell a list, as in the SQL function list_key. */
    private static final int LIST_KEY = 17;

    /** Equal for two that are one impression. */
    private sealed interface Identity {}

    /** @param sender null for a service */
    private record ById(@Nullable String sender, String eventId) implements Identity {}

    private record ByContent(
            String userId,
            String itemId,
            @Nullable String orderId,
            @Nullable String recommendationId,
            @Nullable Instant timestamp)
            implements Identity {}

    /** What the impressions of a row share. */
    private record Common(
            String userId,
            Instant time,
            boolean hasIds,
            boolean untimed,
            boolean trusted,
            @Nullable String recommendationId,
            @Nullable ObjectNode context,
            double quantity,
            @Nullable BigDecimal value,
            @Nullable String orderId) {

        static Common of(LiveEvent live) {
            Event event = live.event();
            Event.Details details = event.details();
            boolean hasId = details.eventId() != null;
            return new Common(
                    event.userId(),
                    live.time(),
                    hasId,
                    !hasId && event.timestamp() == null,
                    hasId && live.trusted(),
                    details.recommendationId(),
                    details.context(),
                    details.quantity(),
                    details.value(),
                    details.orderId());
        }
    }

    /** Its names are those of the table's columns. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record Row(
            String userId,
            String occurredAt,
            boolean untimed,
            boolean trusted,
            boolean keyed,
            boolean unchecked,
            boolean live,
            @Nullable String recommendationId,
            String items,
            @Nullable Integer scenarioId,
            @Nullable String day,
            @Nullable String positions,
            @Nullable String idStart,
            @Nullable String idEnds,
            @Nullable ObjectNode context,
            @Nullable Double quantity,
            @Nullable BigDecimal value,
            @Nullable String orderId) {}

    private record UsersList(String userId, String list) {}

    private final List<Row> usual = new ArrayList<>();
    private final List<Row> others = new ArrayList<>();
    private final Set<UsersList> lists = new HashSet<>();
    private final Set<@Nullable String> senders = new HashSet<>();

    ImpressionRows(List<LiveEvent> impressions, ListCredits credits) {
        Map<Identity, LiveEvent> distinct = new LinkedHashMap<>();
        impressions.forEach(live -> distinct.merge(identity(live), live, LiveEvent::repeatedBy));
        Map<Common, List<Event>> alike = new LinkedHashMap<>();
        distinct.values()
                .forEach(live -> alike.computeIfAbsent(Common.of(live), first -> new ArrayList<>())
                        .add(live.event()));
        alike.forEach((common, events) -> {
            for (int from = 0; from < events.size(); from += MOST_IN_A_ROW) {
                add(row(common, events.subList(from, Math.min(events.size(), from + MOST_IN_A_ROW)), credits));
            }
        });
    }

    /** A call that stores them, and is false if they name an alias. Its parameters start at this number. */
    static String call(int first) {
        return "store_impressions($%d::text::json, $%d::text::json, $%d::text[])"
                .formatted(first, first + 1, first + 2);
    }

    /** Appends the parameters of {@link #call}. */
    Tuple addTo(Tuple parameters) {
        return parameters
                .addValue(usual.isEmpty() ? null : Json.writeString(usual))
                .addValue(others.isEmpty() ? null : Json.writeString(others))
                .addValue(senders.toArray(String[]::new));
    }

    /** A usual row is the first of its user and list, and has the user's own ids. */
    private void add(Row row) {
        String list = requireNonNullElse(row.recommendationId(), "");
        boolean first = lists.add(new UsersList(row.userId(), list.substring(0, Math.min(list.length(), LIST_KEY))));
        (first && row.idEnds() != null && !row.keyed() ? usual : others).add(row);
        senders.add(row.userId());
        if (row.trusted()) {
            senders.add(null);
        }
    }

    private static Identity identity(LiveEvent live) {
        Event event = live.event();
        Event.Details details = event.details();
        if (details.eventId() != null) {
            return new ById(live.trusted() ? null : event.userId(), details.eventId());
        }
        return new ByContent(
                event.userId(),
                event.itemId(),
                details.orderId(),
                details.orderId() == null ? details.recommendationId() : null,
                event.timestamp() == null ? null : live.time());
    }

    private static Row row(Common common, List<Event> events, ListCredits credits) {
        List<String> items = events.stream().map(Event::itemId).toList();
        Optional<ListCredits.Earned> earned = Optional.ofNullable(common.recommendationId())
                .flatMap(list -> credits.of(common.userId(), list, common.time(), items));
        boolean allEarn = earned.filter(some -> !some.positions().contains(0)).isPresent();
        List<String> ids = common.hasIds()
                ? events.stream()
                        .map(event -> requireNonNull(event.details().eventId()))
                        .toList()
                : List.of();
        int shared = sharedStart(ids);
        return new Row(
                common.userId(),
                common.time().toString(),
                common.untimed(),
                common.trusted(),
                common.hasIds() && (common.trusted() || common.recommendationId() == null),
                common.recommendationId() != null && !allEarn,
                true,
                common.recommendationId(),
                ArrayText.of(items),
                earned.map(ListCredits.Earned::scenarioId).orElse(null),
                earned.map(some -> LocalDate.ofInstant(common.time(), ZoneOffset.UTC)
                                .toString())
                        .orElse(null),
                earned.map(some -> ArrayText.of(some.positions())).orElse(null),
                ids.isEmpty() ? null : ids.get(0).substring(0, shared),
                ids.isEmpty()
                        ? null
                        : ArrayText.of(
                                ids.stream().map(id -> id.substring(shared)).toList()),
                common.context(),
                common.quantity() == 1 ? null : common.quantity(),
                common.value(),
                common.orderId());
    }

    /** The length of what all start with, which never ends inside a surrogate pair. */
    private static int sharedStart(List<String> ids) {
        String first = ids.isEmpty() ? "" : ids.get(0);
        int length = first.length();
        for (String id : ids) {
            int same = 0;
            while (same < length && same < id.length() && id.charAt(same) == first.charAt(same)) {
                same++;
            }
            length = same;
        }
        return length > 0 && Character.isHighSurrogate(first.charAt(length - 1)) ? length - 1 : length;
    }
}
