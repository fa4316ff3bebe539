package dev.kindred.standalone.auth;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Several administrators on a server without mail: nobody is locked out, and the log says who did what. */
class AdministratorsTest {

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    private static final String NEW_PASSWORD = "amber lighthouse 47";
    private static final String ADMINISTRATORS = "SELECT user_id FROM accounts WHERE active AND 'admin' = ANY (roles)";

    private static final List<BiFunction<Client, String, Response>> REMOVALS = List.of(
            (client, path) -> client.patch(path, Map.of("active", false)),
            (client, path) -> client.patch(path, Map.of("roles", List.of("Admin"))),
            (client, path) -> client.patch(path, Map.of("remove_roles", List.of("admin"))),
            (client, path) -> client.delete(path));

    @Test
    void theLastAdministratorCannotLeaveUntilThereIsAnother() {
        AccountHolder last = onlyAdministrator();
        Client client = last.client();

        REMOVALS.forEach(removal -> removal.apply(client, last.accountPath()).expectProblem(409, "last_administrator"));

        client.patch(last.accountPath(), Map.of("active", true, "roles", List.of("admin", "buyer")))
                .expect(200);
        AccountHolder.of(SERVER, "admin");
        client.delete(last.accountPath()).expect(204);
    }

    @Test
    void ofTwoAdministratorsWhoRemoveThemselvesOrEachOtherAtOnceOneStays() {
        for (BiFunction<Client, String, Response> removal : REMOVALS) {
            for (int other : List.of(0, 1)) {
                List<AccountHolder> both = List.of(onlyAdministrator(), AccountHolder.of(SERVER, "admin"));
                List<Client> clients = both.stream().map(AccountHolder::client).toList();
                clients.forEach(client -> client.get("/auth/me").expect(200));

                List<Response> answers = Probes.atOnce(
                        2,
                        i -> removal.apply(clients.get(i), both.get(i ^ other).accountPath()));

                assertThat(answers).filteredOn(answer -> answer.status() < 300).hasSize(1);
                assertThat(Probes.column(SERVER, ADMINISTRATORS)).hasSize(1);
            }
        }
    }

    @Test
    void theCommandRestoresAnAdministratorWhoWasDeactivatedAndDemoted(@TempDir Path folder) throws IOException {
        AccountHolder former = AccountHolder.of(SERVER, "admin", "buyer");
        AccountHolder.admin(SERVER)
                .patch(former.accountPath(), Map.of("active", false, "remove_roles", List.of("admin")))
                .expect(200);
        String file =
                Files.writeString(folder.resolve("password"), NEW_PASSWORD).toString();

        assertThat(SERVER.command("admin", "create", former.email(), "--password-file", file)
                        .err())
                .contains("kindred admin restore");
        assertThat(SERVER.command("admin", "restore", former.email()).out()).contains("is an active administrator");

        assertThat(roles(former.client().get(former.accountPath()))).containsExactly("admin", "buyer");
        assertThat(SERVER.command("admin", "restore", "nobody@example.com").err())
                .contains("there is no account");
    }

    @Test
    void rolesThatAreAddedAndRemovedAtOnceUndoNothing() {
        Client admin = AccountHolder.admin(SERVER);
        AccountHolder member = AccountHolder.of(SERVER, "old", "kept");
        Client signedIn = member.client();
        String path = member.accountPath();

        Probes.atOnce(4, i -> admin.patch(path, Map.of("add_roles", List.of("r" + i), "remove_roles", List.of("old"))))
                .forEach(answer -> answer.expect(200));
        admin.patch(path, Map.of("add_roles", List.of("two words"))).expectProblem(400, "invalid_request", "roles");
        admin.patch(path, Map.of("add_roles", List.of("a"), "remove_roles", List.of("a")))
                .expectProblem(400, "invalid_request", "add_roles");
        admin.patch(path, Map.of("add_roles", List.of("a"), "roles", List.of()))
                .expectProblem(400, "invalid_request", "roles");

        assertThat(roles(signedIn.get("/auth/me"))).containsExactly("kept", "r0", "r1", "r2", "r3");
    }

    @Test
    void aHandedOutLinkSetsAPasswordOnceAndVerifiesNoEmail() {
        Client admin = AccountHolder.admin(SERVER);
        AccountHolder member = AccountHolder.of(SERVER);
        JsonNode link = linkFor(member, admin).expect(200).json();
        Client before = member.client();

        assertThat(link.get("url").asText()).startsWith("/console/#/password-reset?token=");
        assertThat(Duration.between(
                        Instant.now(), Instant.parse(link.get("expires_at").asText())))
                .isBetween(Duration.ofHours(23), Duration.ofHours(24));
        use(link).expect(204);

        use(link).expectProblem(401, "token_revoked");
        before.get("/auth/me").expectProblem(401, "token_revoked");
        member.logIn(NEW_PASSWORD).expect(200);
        assertThat(admin.get(member.accountPath()).json().get("verified").asBoolean())
                .isFalse();
        assertThat(Probes.each(admin.get("/auth/events?type=account_changed&q=" + member.email()), "reason"))
                .containsExactly("password_link");
    }

    @Test
    void aDeactivationCancelsALinkForGood() {
        Client admin = AccountHolder.admin(SERVER);
        AccountHolder member = AccountHolder.of(SERVER);
        JsonNode link = linkFor(member, admin).json();

        admin.patch(member.accountPath(), Map.of("active", false)).expect(200);
        linkFor(member, admin).expectProblem(403, "account_inactive");
        admin.patch(member.accountPath(), Map.of("active", true)).expect(200);

        use(link).expectProblem(401, "token_revoked");
    }

    @Test
    void theLogKeepsTheEmailOfADeletedAdministratorWhoseIdIsGivenOutAgain() {
        Client auditor = AccountHolder.admin(SERVER);
        AccountHolder leaver = AccountHolder.of(SERVER, "admin");
        AccountHolder member = AccountHolder.of(SERVER);
        Client client = leaver.client();
        client.patch(member.accountPath(), Map.of("verified", true)).expect(200);
        String change = "/auth/events?type=account_changed&q=" + leaver.email();
        assertThat(Probes.each(auditor.get(change), "actor_email")).containsExactly(leaver.email());

        client.delete(leaver.accountPath()).expect(204);
        SERVER.service()
                .post("/auth/accounts", Map.of("user_id", leaver.userId(), "email", AccountHolder.newEmail()))
                .expect(201);

        Response deletion = auditor.get("/auth/events?type=account_deleted&user_id=" + leaver.userId());
        assertThat(Probes.each(deletion, "email")).containsExactly(leaver.email());
        assertThat(Probes.each(deletion, "actor_email")).containsExactly(leaver.email());
        assertThat(Probes.each(auditor.get(change), "actor_email")).containsExactly(leaver.email());
    }

    @Test
    void aServiceThatHasAUsersNameIsNotShownAsThatUser() {
        AccountHolder admin = AccountHolder.of(SERVER, "admin");
        SERVER.service()
                .header("X-Service-Name", admin.userId())
                .post("/auth/accounts", Map.of("email", AccountHolder.newEmail()))
                .expect(201);

        assertThat(admin.client().get("/auth/events?q=" + admin.userId()).json().get("items"))
                .filteredOn(event -> event.get("actor").asText().equals(admin.userId()))
                .isNotEmpty()
                .allMatch(event -> event.get("actor_email").isNull());
    }

    private static AccountHolder onlyAdministrator() {
        List<String> others = Probes.column(SERVER, ADMINISTRATORS);
        AccountHolder only = AccountHolder.of(SERVER, "admin");
        Client client = only.client();
        others.forEach(id ->
                client.patch("/auth/accounts/" + id, Map.of("active", false)).expect(200));
        return only;
    }

    private static Response linkFor(AccountHolder member, Client admin) {
        return admin.post(member.accountPath() + "/password-link", null);
    }

    private static Response use(JsonNode link) {
        String token = link.get("url").asText().replaceAll(".*token=", "");
        return SERVER.anonymous()
                .post("/auth/password-reset/confirm", Map.of("token", token, "new_password", NEW_PASSWORD));
    }

    private static List<String> roles(Response answer) {
        return answer.json().get("roles").valueStream().map(JsonNode::asText).toList();
    }
}
