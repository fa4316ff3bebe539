package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Hashes at their full 64 MiB, but with one pass, since memory is the point. Rate limits would only get in the way. */
class LoginBurstTest {
    @RegisterExtension
    static final TestServer SERVER =
            AccountHolder.lenientServer().with("ARGON2_MEMORY", null).with("PASSWORD_THREADS", "1");

    @Test
    void aBurstThatWouldNeedTwelveGibIsShedWhileRecommendationsGoOn() {
        AccountHolder member = AccountHolder.of(SERVER);
        Client reader = SERVER.user("reader");

        List<Response> responses =
                Probes.atOnce(220, i -> i % 11 == 0 ? reader.get("/recommend") : member.logIn(AccountHolder.PASSWORD));

        Map<Boolean, List<Response>> byRoute = responses.stream()
                .collect(Collectors.partitioningBy(
                        response -> response.http().uri().getPath().equals("/recommend")));
        assertThat(byRoute.get(true)).hasSize(20).allSatisfy(response -> response.expect(200));
        assertThat(byRoute.get(false)).map(Response::status).containsOnly(200, 503);
        assertThat(byRoute.get(false))
                .filteredOn(response -> response.status() == 503)
                .allMatch(response -> response.header("Retry-After") != null);
        await().atMost(Duration.ofMinutes(2))
                .until(() -> member.logIn(AccountHolder.PASSWORD).status() == 200);
    }
}
