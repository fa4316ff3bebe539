package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Events;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SessionsTest {
    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer().with("PUBLIC_URL", "https://shop.example/kindred");

    @BeforeAll
    static void stock() {
        Shop.stock(SERVER.service());
    }

    private static Client withCookie(Response opened) {
        return SERVER.anonymous().header("Cookie", AccountHolder.cookie(opened, "kindred_session"));
    }

    private static String ticket(Client holder, String userId) {
        return holder.post("/auth/stream-tickets", Map.of("user_id", userId))
                .json()
                .get("ticket")
                .asText();
    }

    private static String stream(String userId) {
        return "/recommend/" + userId + "/stream";
    }

    @Test
    void theCookieIsHiddenFromScriptsAndBoundToThePrefixAndToHttps() {
        AccountHolder member = AccountHolder.of(SERVER);
        Response opened = member.openSession(SERVER.anonymous());

        assertThat(opened.header("Set-Cookie")).contains("HttpOnly", "SameSite=Lax", "Secure", "Path=/kindred;");
        assertThat(opened.header("Cache-Control")).isEqualTo("no-store");
        assertThat(withCookie(opened).get("/auth/session").json()).isEqualTo(opened.json());
        String value = AccountHolder.cookie(opened, "kindred_session").split("=", 2)[1];
        assertThat(opened.text() + Probes.dump(SERVER)).doesNotContain(value);
    }

    @Test
    void aWriteNeedsTheCsrfTokenOfItsOwnSession() {
        AccountHolder member = AccountHolder.of(SERVER);
        Response opened = member.openSession(SERVER.anonymous());
        String foreign =
                member.openSession(SERVER.anonymous()).json().get("csrf_token").asText();
        Map<String, String> like = Map.of("user_id", member.userId(), "item_id", "jazz-1");
        Client browser = withCookie(opened);

        browser.get("/recommend").expect(200);
        browser.post("/feedback", like).expectProblem(403, "csrf_failed");
        browser.delete("/auth/session").expectProblem(403, "csrf_failed");
        browser.header("X-CSRF-Token", foreign).post("/feedback", like).expectProblem(403, "csrf_failed");
        browser.header("X-CSRF-Token", opened.json().get("csrf_token").asText())
                .post("/feedback", like)
                .expect(200);
    }

    @Test
    void anotherSitesFormCannotSignABrowserIn() {
        AccountHolder member = AccountHolder.of(SERVER);
        Client page = SERVER.anonymous().header("Origin", "https://other.example");

        member.openSession(page).expectProblem(403, "csrf_failed");
        member.openSession(page.header("Content-Type", "text/plain;application/json"))
                .expectProblem(403, "csrf_failed");
        member.openSession(page.header("Content-Type", "application/json; charset=utf-8"))
                .expect(200);
    }

    @Test
    void signingInReplacesTheSessionThatTheBrowserCameWith() {
        AccountHolder member = AccountHolder.of(SERVER);
        Client before = member.browser();
        before.get("/auth/session").expect(200);

        withCookie(member.openSession(before)).get("/auth/session").expect(200);

        before.get("/auth/session").expectProblem(401, "token_revoked");
        Client planted = SERVER.anonymous().header("Cookie", "kindred_session=kse_planted");
        member.openSession(planted).expect(200);
        planted.get("/auth/session").expectProblem(401, "token_invalid");
    }

    @Test
    void aSessionEndsBySigningOutByLogoutAllAndWithTime() {
        AccountHolder member = AccountHolder.of(SERVER);
        List<Client> browsers = List.of(member.browser(), member.browser());
        Client idle = AccountHolder.of(SERVER).browser();

        assertThat(browsers.get(0).delete("/auth/session").expect(204).header("Set-Cookie"))
                .contains("Max-Age=0");
        browsers.get(0).get("/auth/me").expectProblem(401, "token_revoked");
        browsers.get(1).get("/auth/me").expect(200);
        member.client().post("/auth/logout-all", null).expect(204);
        browsers.get(1).get("/auth/me").expectProblem(401, "token_revoked");

        SERVER.clock().advance(Duration.ofDays(7));
        idle.get("/auth/me").expectProblem(401, "token_expired");
    }

    @Test
    void aCookieAndABearerTokenDoNotPassForEachOther() {
        AccountHolder member = AccountHolder.of(SERVER);
        Response opened = member.openSession(SERVER.anonymous());
        withCookie(opened).get("/auth/me").expect(200);

        SERVER.bearer(AccountHolder.cookie(opened, "kindred_session").split("=", 2)[1])
                .get("/auth/me")
                .expectProblem(401, "token_invalid");
        for (String token : List.of(member.accessToken(), TestServer.SERVICE_TOKEN)) {
            SERVER.bearer(token).get("/auth/me").expect(200);
            SERVER.anonymous()
                    .header("Cookie", "kindred_session=" + token)
                    .get("/auth/me")
                    .expectProblem(401, "token_invalid");
        }
        member.client().get("/auth/session").expectProblem(404, "no_session");
        SERVER.anonymous()
                .post("/auth/session", Map.of("email", member.email()))
                .expectProblem(400, "invalid_request", "password");
    }

    @Test
    void aStreamRunsOnACookieUntilTheSessionEnds() throws Exception {
        AccountHolder member = AccountHolder.of(SERVER);
        Client browser = member.browser();
        try (Events events = new Events(browser, stream(member.userId()))) {
            events.next("data");
            browser.delete("/auth/session").expect(204);
            events.awaitEnd();
        }
    }

    @Test
    void aTicketOpensAStreamForAMinuteAndTheStreamLastsAsLongAsItsToken() throws Exception {
        Client user = SERVER.user("ticket-holder");
        String path = stream("ticket-holder") + "?ticket=" + ticket(user, "ticket-holder");
        try (Events events = new Events(SERVER.anonymous(), path)) {
            events.next("data");
            SERVER.clock().advance(Duration.ofSeconds(61));
            SERVER.anonymous().get(path).expectProblem(401, "token_expired");

            Shop.like(user, "ticket-holder", "jazz-2");
            assertThat(events.next("data").itemIds()).doesNotContain("jazz-2");
            SERVER.clock().advance(Duration.ofMinutes(14));
            events.awaitEnd();
        }
    }

    @Test
    void aTicketServesOneUsersStreamAndNothingElse() {
        String ticket = ticket(SERVER.service(), "one");

        SERVER.anonymous().get(stream("two") + "?ticket=" + ticket).expect(403);
        SERVER.anonymous().get("/recommend/one?ticket=" + ticket).expectProblem(401, "missing_credentials");
        SERVER.anonymous().get("/items/stream?ticket=" + ticket).expectProblem(400, "unknown_parameter");
        SERVER.bearer(ticket).get("/recommend/one").expectProblem(401, "token_invalid");
        SERVER.anonymous()
                .get(stream("one") + "?ticket=" + TestServer.SERVICE_TOKEN)
                .expectProblem(401, "token_invalid");
        SERVER.user("one")
                .post("/auth/stream-tickets", Map.of("user_id", "two"))
                .expect(403);
    }

    @Test
    void aTicketDiesWithItsTokenOrWithTheRoleThatItNeeded() throws Exception {
        Client user = SERVER.user("leaver");
        String own = stream("leaver") + "?ticket=" + ticket(user, "leaver");
        try (Events events = new Events(SERVER.anonymous(), own)) {
            events.next("data");
            user.post("/auth/logout", null).expect(204);
            events.awaitEnd();
        }
        SERVER.anonymous().get(own).expectProblem(401, "token_revoked");

        AccountHolder admin = AccountHolder.of(SERVER, "admin");
        AccountHolder.of(SERVER, "admin"); // The last one could not step down.
        Client client = admin.client();
        String others = stream("leaver") + "?ticket=" + ticket(client, "leaver");
        client.patch(admin.accountPath(), Map.of("roles", List.of())).expect(200);
        SERVER.anonymous().get(others).expectProblem(401, "token_revoked");
    }
}
