package dev.kindred.standalone.scenario;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** What docs/events.md and docs/scenarios.md promise of impressions, kept one by one in a list. */
final class ImpressionModel {

    record Served(String id, String userId, List<String> items) {}

    /**
     * @param sender null for a service
     * @param time null for that of its arrival, which no other has
     */
    record Shown(
            String userId, String sender, String itemId, Served list, String eventId, Instant time, String device) {

        Shown of(String user, String item) {
            return new Shown(user, sender, item, list, eventId, time, device);
        }

        Shown on(String other) {
            return new Shown(userId, sender, itemId, list, eventId, time, other);
        }

        boolean isAt(Shown other) {
            return time != null
                    && time.equals(other.time)
                    && userId.equals(other.userId)
                    && itemId.equals(other.itemId)
                    && Objects.equals(eventId, other.eventId)
                    && (eventId != null || Objects.equals(list, other.list));
        }

        boolean hasIdOf(Shown other) {
            return eventId != null
                    && eventId.equals(other.eventId)
                    && (Objects.equals(sender, other.sender)
                            || (userId.equals(other.userId) && itemId.equals(other.itemId)));
        }
    }

    private final List<Shown> log = new ArrayList<>();
    private final Map<String, Set<String>> formerIds = new HashMap<>();
    private final Map<String, String> aliases = new HashMap<>();

    void add(Shown sent) {
        Shown shown = sent.of(sent.userId(), named(sent.itemId()));
        if (log.stream().anyMatch(shown::hasIdOf)) {
            return;
        }
        Shown first = log.stream().filter(shown::isAt).findAny().orElse(shown);
        log.removeIf(shown::isAt);
        log.add(shown.device() == null ? shown.on(first.device()) : shown);
    }

    void merge(String from, String into) {
        move(log.stream().filter(shown -> shown.userId().equals(from)).toList(), into, null);
        formerIdsOf(into).addAll(formerIdsOf(from));
        formerIdsOf(into).add(from);
        formerIds.remove(from);
    }

    void alias(String alias, String itemId) {
        aliases.put(alias, itemId);
        move(log.stream().filter(shown -> shown.itemId().equals(alias)).toList(), null, itemId);
    }

    private void move(List<Shown> taken, String user, String item) {
        log.removeAll(taken);
        for (Shown shown : taken) {
            Shown moved = shown.of(user == null ? shown.userId() : user, item == null ? shown.itemId() : item);
            if (log.stream().noneMatch(moved::isAt)) {
                log.add(moved);
            }
        }
    }

    void erase(String userId) {
        log.removeIf(shown -> shown.userId().equals(userId));
        formerIds.remove(userId);
    }

    void forget(String userId, String itemId) {
        log.removeIf(shown -> shown.userId().equals(userId) && shown.itemId().equals(named(itemId)));
    }

    List<Shown> of(String userId) {
        return log.stream().filter(shown -> shown.userId().equals(userId)).toList();
    }

    /** The credited impressions of each item, or of each position. */
    Map<String, Integer> report(boolean byItem) {
        Set<List<String>> credited = new HashSet<>();
        Map<String, Integer> sums = new TreeMap<>();
        for (Shown shown : log) {
            Served list = shown.list();
            int position = list == null
                    ? 0
                    : list.items().stream().map(this::named).toList().indexOf(shown.itemId()) + 1;
            if (position > 0
                    && (list.userId().equals(shown.userId())
                            || formerIdsOf(shown.userId()).contains(list.userId()))
                    && credited.add(List.of(shown.userId(), list.id(), shown.itemId()))) {
                sums.merge(byItem ? shown.itemId() : String.valueOf(position), 1, Integer::sum);
            }
        }
        return sums;
    }

    private String named(String itemId) {
        return aliases.getOrDefault(itemId, itemId);
    }

    private Set<String> formerIdsOf(String userId) {
        return formerIds.computeIfAbsent(userId, first -> new HashSet<>());
    }
}
