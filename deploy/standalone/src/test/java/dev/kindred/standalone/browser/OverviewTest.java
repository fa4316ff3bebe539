package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The overview's figures: its traffic charts, and its validation with the part of GET /model behind it. */
class OverviewTest {
    private static final int STAPLES = 20;
    private static final int OTHERS = 80;

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @Test
    void asAShopGrowsItShowsWhyThereIsNoRankerAndThenWhatTheRankerGoesBy() {
        BROWSER.signIn(SERVER.url() + "/console/#/overview", AccountHolder.of(SERVER, "admin"));
        BROWSER.expectText(".ranking", "a ranker is learned only from events with timestamps");
        assertThat(BROWSER.texts(".ranking .task, .ranking .traits")).isEmpty();

        JsonNode few = welcome(0, 60);
        assertThat(few.at("/next_basket/learned").asBoolean(true)).isFalse();
        BROWSER.expectText(".next_basket .badge", "Weighted sum");
        BROWSER.expectText(".next_basket", "No ranker yet");
        assertThat(BROWSER.texts(".matters")).isEmpty();

        JsonNode many = welcome(60, 420);
        assertThat(many.at("/next_basket/learned").asBoolean()).as("%s", many).isTrue();
        BROWSER.expectText(".next_basket .badge", "Learned ranker");
        assertThat(BROWSER.texts(".next_basket .scores dt"))
                .startsWith("Kindred", "Recent best sellers", "Own most bought");
        assertThat(BROWSER.texts(".next_basket .scores dd"))
                .isEqualTo(figures(many.get("next_basket"), "kindred", "best_sellers", "own_most_bought"));
        assertThat(BROWSER.texts(".unseen .scores dd"))
                .isEqualTo(figures(many.get("unseen"), "kindred", "best_sellers"));
        String weightiest = many.at("/next_basket/matters/0/what").asText();
        assertThat(BROWSER.texts(".next_basket .matters dt").get(0)).isEqualToIgnoringCase(weightiest);
        assertThat(many.get("summary").asText()).contains(weightiest);
        BROWSER.expectText(".traits", Math.round(100 * many.get("repeat_share").asDouble()) + "% of what users take");

        BROWSER.expectToFitAPhone();
    }

    @Test
    void itShowsARunningBuildAndSaysWhenTheBuildersAreGone() throws SQLException {
        BROWSER.signIn(SERVER.url() + "/console/#/overview", AccountHolder.of(SERVER, "admin"));
        try (Connection gate = SERVER.connect(Role.RECOMMENDER);
                Statement sql = gate.createStatement()) {
            sql.execute("UPDATE models SET builders = 2");
            BROWSER.expectText(".notice.builders", "No builder is running.");

            gate.setAutoCommit(false);
            sql.execute("LOCK TABLE events");
            CompletableFuture<String> rebuilt = CompletableFuture.supplyAsync(() -> Shop.rebuild(SERVER.service()));
            BROWSER.expectText(".build-step strong", "Reading your items and events");
            BROWSER.expectText(".build-step", "Step 1 of 4");
            BROWSER.expectToFitAPhone();
            gate.rollback();
            rebuilt.join();
        }
        BROWSER.expectCount(".build > *", 0);
    }

    @Test
    void ratesAndQuantilesComeFromTheGrowthOfOneProcessesCounters() {
        BROWSER.open(SERVER.url() + "/console/");
        String metrics = """
                process_start_time_seconds %d
                kindred_cache_requests_total{cache="user",result="hit"} %2$d
                kindred_cache_requests_total{cache="user",result="miss"} %3$d
                kindred_http_requests_seconds_bucket{route="/a/{id}",status="200",le="0.01"} %2$d
                kindred_http_requests_seconds_bucket{route="/a/{id}",status="200",le="0.02"} %3$d
                kindred_http_requests_seconds_bucket{route="/a/{id}",status="200",le="+Inf"} %3$d
                kindred_http_requests_seconds_bucket{route="/metrics",status="200",le="+Inf"} %3$d
                """;

        Object point = BROWSER.driver()
                .executeScript(
                        """
                return import("/console/overview/samples.js").then(({ sampler }) => {
                  const sample = sampler();
                  const point = [...arguments].map((text, second) => sample(text, second * 1000)).at(-1);
                  return [point.requests, point.p50, point.p95, point.user].map((value) => value.toFixed(2)).join(" ");
                });""", metrics.formatted(1, 5, 5), metrics.formatted(2, 900, 900), metrics.formatted(1, 25, 85));

        assertThat(point).isEqualTo("40.00 13.33 19.33 0.20");
    }

    private static List<String> figures(JsonNode report, String... lists) {
        return Stream.of("ndcg", "recall")
                .flatMap(measure -> Stream.of(lists).map(list -> report.at("/" + list + "/" + measure)))
                .map(figure -> String.format(Locale.ROOT, "%.3f", figure.asDouble()))
                .toList();
    }

    /** Each customer orders weekly: one of two staples in turn, and a pair that mostly follows from the week before. */
    private static JsonNode welcome(int firstCustomer, int end) {
        Random random = new Random(firstCustomer);
        List<Object> events = new ArrayList<>();
        for (int customer = firstCustomer; customer < end; customer++) {
            int other = random.nextInt(OTHERS);
            for (int week = 0; week < 5; week++) {
                other = random.nextInt(4) > 0 ? (other + 14) % OTHERS : random.nextInt(OTHERS);
                Instant time = Instant.parse("2024-03-04T10:00:00Z").plus(Duration.ofDays(7 * week + customer % 3));
                int staple = (customer + week % 2 * (1 + customer / STAPLES % 7)) % STAPLES;
                for (String item : List.of("staple-" + staple, "other-" + other, "other-" + (other ^ 1))) {
                    events.add(Map.of(
                            "user_id", "c" + customer, "item_id", item, "order_id", "o" + week, "timestamp", time));
                }
            }
        }
        SERVER.service().post("/feedback", events).expect(200);
        Shop.rebuild(SERVER.service());
        return SERVER.service().get("/model").body().get("ranking");
    }
}
