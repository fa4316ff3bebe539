package dev.kindred.recommender.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.model.IdTable;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LastClickTest {

    private static final Instant NOON = Instant.parse("2027-03-01T12:00:00Z");
    private static final RecommendationIds IDS = new RecommendationIds("a key");
    private static final LastClick ATTRIBUTION = new LastClick(
            new CreditWindows(Duration.ofHours(1), Duration.ofDays(7), Duration.ofDays(30), Duration.ofDays(120)),
            id -> id.charAt(0));

    private final List<UserAction> actions = new ArrayList<>();

    private static String id(int scenario, int offset, String user, String... items) {
        return IDS.issue(
                RecommendationIds.contents(
                        scenario,
                        offset,
                        Stream.of(items).mapToLong(IdTable::hashOf).toArray()),
                user,
                NOON.toEpochMilli());
    }

    private void did(String type, String item, Duration after, String id, String order, Integer value) {
        actions.add(new UserAction(
                item,
                type,
                NOON.plus(after),
                actions.size(),
                2,
                value == null ? null : BigDecimal.valueOf(value),
                order,
                Optional.ofNullable(id).flatMap(text -> IDS.open(text, List.of("ann")))));
    }

    private List<String> credits() {
        return ATTRIBUTION.of(actions, OrderLine.of(actions)).stream()
                .map(credit -> "%s %s in %d at %d for %s"
                        .formatted(
                                credit.kind(),
                                credit.itemId(),
                                credit.scenarioId(),
                                credit.position(),
                                credit.revenue()))
                .toList();
    }

    @Example
    void eachOrderGoesToTheLastClickOnItsProductWithinTheWindow() {
        did("purchase", "a1", Duration.ZERO, null, "before", 1);
        did("click", "a1", Duration.ofMinutes(1), id(1, 0, "ann", "a1"), null, null);
        did("click", "a2", Duration.ofMinutes(2), id(2, 10, "", "b1", "a2"), null, null);
        did("click", "a1", Duration.ofHours(2), id(3, 0, "ann", "a1"), null, null);
        did("purchase", "a1", Duration.ofDays(1), null, "first", 10);
        did("purchase", "a1", Duration.ofDays(7), null, "second", 20);
        did("purchase", "a1", Duration.ofDays(8), null, "late", 30);

        assertThat(credits())
                .containsExactly(
                        "click a1 in 1 at 1 for 0",
                        "click a2 in 2 at 12 for 0",
                        "purchase a2 in 2 at 12 for 10",
                        "purchase a2 in 2 at 12 for 20");
    }

    @Example
    void aReturnReducesItsOwnOrderOrElseTheLatestAndNeverBelowNothing() {
        String id = id(1, 0, "ann", "a1");
        did("purchase", "a1", Duration.ofDays(1), id, "first", 10);
        did("purchase", "a1", Duration.ofDays(2), id, "second", 20);
        did("return", "a1", Duration.ofDays(3), null, "first", 4);
        did("return", "a1", Duration.ofDays(4), null, "credit note", 25);

        assertThat(credits()).containsExactly("purchase a1 in 1 at 1 for 6", "purchase a1 in 1 at 1 for 0");
    }

    @Example
    void twoLinesOfOneReportAddUpAndASecondReportDoesNot() {
        did("purchase", "a1", Duration.ofMinutes(1), id(1, 0, "ann", "a1"), "order", 10);
        did("purchase", "a1", Duration.ofMinutes(1), null, "order", 15);
        did("purchase", "a1", Duration.ofMinutes(2), null, "order", 24);

        assertThat(credits()).containsExactly("purchase a1 in 1 at 1 for 25");
    }

    @Example
    void theLongestListsIdFitsInAnEvent() {
        assertThat(id(
                                1,
                                0,
                                "ann",
                                IntStream.range(0, 1_000)
                                        .mapToObj(Integer::toString)
                                        .toArray(String[]::new))
                        .length())
                .isLessThanOrEqualTo(Event.Details.MAX_RECOMMENDATION_ID_LENGTH);
    }

    @Property(seed = "1", tries = 300)
    void noChangedIdAndNoOtherUsersOpens(@ForAll int place, @ForAll byte change, @ForAll String text) {
        String id = id(1, 0, "ann", "a1", "b1");
        byte[] bytes = Base64.getUrlDecoder().decode(id);
        bytes[Math.floorMod(place, bytes.length)] ^= change;

        assertThat(IDS.open(Base64.getUrlEncoder().encodeToString(bytes), List.of("ann"))
                        .isPresent())
                .isEqualTo(change == 0);
        assertThat(IDS.open(id, List.of(text)).isPresent()).isEqualTo(text.equals("ann"));
        assertThat(IDS.open(text, List.of("ann"))).isEmpty();
    }
}
