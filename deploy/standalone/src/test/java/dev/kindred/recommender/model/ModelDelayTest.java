package dev.kindred.recommender.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Node;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ModelDelayTest {
    /** It builds only when it is told to. */
    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("GLOBAL_CACHE_TTL", "30d");

    @Test
    void aModelIsOverdueOnlyOnceItHasLackedDataForLongerThanItsLife() {
        Shop.stock(SERVER.service());
        AtomicLong serving = new AtomicLong(rebuild());
        Node node = SERVER.node();
        try (ModelDelay delay = new ModelDelay(
                node,
                Duration.ofHours(1),
                serving::get,
                node.database(Role.RECOMMENDER).pool(1))) {
            assertThat(hoursOverdueAfter(5, delay)).as("while nothing changes").isZero();

            Shop.like(SERVER.service(), "newcomer", "jazz-1");
            assertThat(hoursOverdueAfter(3, delay)).isEqualTo(2);

            long built = rebuild();
            assertThat(hoursOverdueAfter(1, delay))
                    .as("while it does not load the new one")
                    .isEqualTo(3);

            serving.set(built);
            assertThat(delay.overdueSeconds()).isZero();
            assertThat(hoursOverdueAfter(5, delay)).isZero();
        }
    }

    private static long rebuild() {
        return Long.parseLong(Shop.rebuild(SERVER.service()));
    }

    private static long hoursOverdueAfter(int hours, ModelDelay delay) {
        delay.look().await();
        SERVER.clock().advance(Duration.ofHours(hours));
        return Math.round(delay.overdueSeconds() / 3600.0);
    }
}
