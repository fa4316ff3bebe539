package dev.kindred.recommender.report;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/** Brings some users' credits and outcomes into line with their events, in one transaction with leaving the queue. */
final class Settlement {

    private final CreditTables tables;
    private final RecommendationIds ids;
    private final LastClick attribution;
    private final Instant open;
    private final Map<String, Instant> finalBefore = new HashMap<>();
    private final List<CreditTables.Owned> earned = new ArrayList<>();
    private final List<CreditTables.Enrolment> outcomes = new ArrayList<>();
    private Map<String, List<String>> formerIds = Map.of();
    private Map<String, List<CreditTables.Enrolment>> enrolments = new HashMap<>();

    Settlement(CreditTables tables, RecommendationIds ids, LastClick attribution, Instant now) {
        this.tables = tables;
        this.ids = ids;
        this.attribution = attribution;
        this.open = now.minus(attribution.windows().open());
    }

    /** Says whether more may be waiting. */
    boolean run() throws SQLException {
        List<String> taken = tables.takeUnsettled();
        List<String> users = taken.stream().distinct().toList();
        if (users.isEmpty()) {
            return false;
        }
        formerIds = tables.formerIds(users);
        enrolments = tables.enrolments(users, open).stream()
                .collect(Collectors.groupingBy(CreditTables.Enrolment::userId, HashMap::new, Collectors.toList()));
        settleActions(users);

        Set<CreditTables.Owned> stored =
                tables.credits(users, open).stream().filter(this::isOpen).collect(Collectors.toSet());
        Set<CreditTables.Owned> due = earned.stream().filter(this::isOpen).collect(Collectors.toSet());
        tables.remove(stored.stream().filter(credit -> !due.contains(credit)).toList());
        tables.add(due.stream().filter(credit -> !stored.contains(credit)).toList());
        tables.setOutcomes(outcomes);
        return taken.size() == CreditTables.QUEUE_ROWS;
    }

    private void settleActions(List<String> users) throws SQLException {
        Instant earliestClick = open.minus(attribution.windows().purchase());
        Map<String, Instant> since = new HashMap<>();
        users.forEach(user -> since.put(
                user,
                enrolments.getOrDefault(user, List.of()).stream()
                        .map(enrolment -> enrolment.exposedAt().minusSeconds(1))
                        .reduce(earliestClick, BinaryOperator.minBy(Comparator.<Instant>naturalOrder()))));
        List<CreditTables.Logged> run = new ArrayList<>();
        tables.actions(since, logged -> {
            if (!run.isEmpty() && !run.get(0).userId().equals(logged.userId())) {
                settle(run.get(0).userId(), run);
                run.clear();
            }
            run.add(logged);
        });
        if (!run.isEmpty()) {
            settle(run.get(0).userId(), run);
        }
        // Those who are left have no actions, or no longer.
        List.copyOf(enrolments.keySet()).forEach(user -> settle(user, List.of()));
    }

    private void settle(String userId, List<CreditTables.Logged> newestFirst) {
        List<UserAction> actions =
                newestFirst.stream().map(this::checked).collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(actions);
        if (actions.size() == CreditTables.MOST_ACTIONS) {
            finalBefore.put(
                    userId, actions.get(0).time().plus(attribution.windows().purchase()));
        }
        List<OrderLine> lines = OrderLine.of(actions);
        attribution.of(actions, lines).forEach(credit -> earned.add(new CreditTables.Owned(userId, credit)));
        for (CreditTables.Enrolment was :
                requireNonNullElse(enrolments.remove(userId), List.<CreditTables.Enrolment>of())) {
            double outcome = was.metric()
                    .outcome(
                            actions,
                            lines,
                            action -> action.follows(was.exposedAt())
                                    && !action.time().isAfter(was.stoppedAt().orElse(Instant.MAX)));
            if (outcome != was.outcome()) {
                outcomes.add(new CreditTables.Enrolment(
                        userId, was.experimentId(), was.metric(), was.exposedAt(), was.stoppedAt(), outcome));
            }
        }
    }

    private boolean isOpen(CreditTables.Owned owned) {
        Instant time = owned.credit().time();
        return !time.isBefore(open) && !time.isBefore(finalBefore.getOrDefault(owned.userId(), open));
    }

    private UserAction checked(CreditTables.Logged logged) {
        UserAction action = logged.action();
        if (logged.recommendationId() == null) {
            return action;
        }
        List<String> names = new ArrayList<>(List.of(logged.userId()));
        names.addAll(formerIds.getOrDefault(logged.userId(), List.of()));
        return new UserAction(
                action.itemId(),
                action.type(),
                action.time(),
                action.occurrence(),
                action.quantity(),
                action.value(),
                action.orderId(),
                ids.open(logged.recommendationId(), names).map(list -> list.knowing(action.itemId(), logged.twins())));
    }
}
