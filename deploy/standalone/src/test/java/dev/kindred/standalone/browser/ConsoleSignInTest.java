package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.junit5.GreenMailExtension;
import com.icegreen.greenmail.util.ServerSetup;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.TestServer;
import jakarta.mail.internet.MimeMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** Getting into the console, on a server with no data: accounts, sessions, and the pages that mail links land on. */
class ConsoleSignInTest {
    private static final int PORT = Ports.next();
    private static final int MAIL_PORT = Ports.next();
    private static final String LINK = "http\\S+token=[\\w.~%-]+";

    @RegisterExtension
    static final GreenMailExtension MAIL = new GreenMailExtension(smtp()).withPerMethodLifecycle(false);

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer()
            .with("PORT", Integer.toString(PORT))
            .with("PUBLIC_URL", "http://127.0.0.1:" + PORT)
            .with("SMTP_URL", "smtp://127.0.0.1:" + MAIL_PORT)
            .with("MAIL_FROM", "kindred@example.com");

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @Test
    void aWrongPasswordIsExplainedAndSigningOutEndsTheSession() {
        AccountHolder admin = AccountHolder.of(SERVER, "admin");
        BROWSER.open(SERVER.url());
        BROWSER.type("[name=email]", admin.email());
        BROWSER.type("[name=password]", "not the password" + Keys.ENTER);
        BROWSER.expectText(
                "[role=alert]", admin.logIn("wrong").body().get("detail").asText());

        BROWSER.signIn(SERVER.url(), admin);
        BROWSER.expectText(".state", "Nothing to recommend");
        BROWSER.press("Items");
        BROWSER.expectText(".state", "The catalogue is empty");

        BROWSER.press("Sign out");
        BROWSER.expectText("h1", "Sign in");
        BROWSER.driver().navigate().refresh();
        BROWSER.expectText("h1", "Sign in");
    }

    @Test
    void aRevokedSessionLeadsBackToTheSignInPage() {
        AccountHolder member = AccountHolder.of(SERVER);
        BROWSER.signIn(SERVER.url(), member);
        BROWSER.expectText(".live-list", "Live");

        member.client().post("/auth/logout-all", null).expect(204);

        BROWSER.expectText("h1", "Sign in");
        BROWSER.expectText(".toast", "Your session has ended");
    }

    @Test
    void anAccountIsCreatedDeactivatedAndDeletedAndTheAuditLogTellsOfIt() {
        AccountHolder admin = AccountHolder.of(SERVER, "admin");
        BROWSER.signIn(SERVER.url() + "/console/#/accounts?q=colleague", admin);
        BROWSER.expectText(".state", "No account matches");

        BROWSER.press("New account");
        BROWSER.type("dialog [name=email]", "colleague@example.com");
        BROWSER.click("dialog [value=editor]");
        BROWSER.click("dialog [value=password]");
        BROWSER.type("dialog [name=password]", "amber" + Keys.ENTER);
        BROWSER.expectText(".field:has([name=password][aria-invalid]) .refusal", "the password is shorter");
        BROWSER.type("dialog [name=password]", " lighthouse 47" + Keys.ENTER);
        BROWSER.expectText("tbody", "Editor");

        BROWSER.press("colleague@example.com");
        BROWSER.press("Active: may sign in");
        BROWSER.press("Save");
        BROWSER.expectText("tbody", "Deactivated");

        BROWSER.press("colleague@example.com");
        BROWSER.press("Delete");
        BROWSER.press("Delete account");
        BROWSER.expectText(".state", "No account matches");

        Client auditor = admin.client();
        BROWSER.eventually(() -> assertThat(
                        auditor.get("/auth/events?type=account_deleted").json().get("items"))
                .hasSize(1));
        BROWSER.press("Audit log");
        BROWSER.press("Account deleted");
        BROWSER.expectCount("tbody tr", 1);
        assertThat(BROWSER.texts("tbody td")).contains(admin.email()).anyMatch(cell -> cell.contains("colleague@"));
        BROWSER.press("All events");
        BROWSER.expectText("tbody", "Account created");
        BROWSER.type("[type=search]", admin.email());
        BROWSER.eventually(() -> assertThat(BROWSER.texts("tbody tr"))
                .isNotEmpty()
                .allMatch(row -> row.contains(admin.email()) && !row.contains(admin.userId())));
    }

    @Test
    void aColleagueGetsInByALinkSeesTheirRolesPagesAndChangesTheirPassword() {
        AccountHolder colleague = new AccountHolder(SERVER, "", AccountHolder.newEmail());
        BROWSER.openAs(AccountHolder.of(SERVER, "admin"), "/console/#/accounts?q=" + colleague.email());
        BROWSER.press("New account");
        BROWSER.type("dialog [name=email]", colleague.email() + Keys.ENTER);
        BROWSER.expectText("tbody", "No password yet");
        BROWSER.open(BROWSER.copy("the link"));
        BROWSER.expectText("h1", "Choose a new password");
        BROWSER.type("[name=password]", AccountHolder.PASSWORD + Keys.ENTER);
        BROWSER.expectText("h1", "Password changed");

        BROWSER.signIn(SERVER.url() + "/console/#/", colleague);
        BROWSER.expectText(".account", "Viewer");
        assertThat(BROWSER.texts("nav [aria-current]")).containsExactly("Results");
        assertThat(BROWSER.texts("nav a"))
                .containsExactly(
                        "Try it", "Overview", "Scenarios", "Results", "Experiments", "Search", "Items", "Attributes");
        BROWSER.open(SERVER.url() + "/console/#/keys");
        BROWSER.expectText(".state", "Your role is Viewer");

        BROWSER.press("Change your password");
        BROWSER.type("[name=current_password]", AccountHolder.PASSWORD + "!");
        BROWSER.type("[name=password]", "amber lighthouse 47");
        BROWSER.type("[name=again]", "amber lighthouse 4" + Keys.ENTER);
        BROWSER.expectText("[role=alert]", "differ");
        BROWSER.type("[name=again]", "7" + Keys.ENTER);
        BROWSER.expectText(".field:has([name=current_password]) .refusal", "is wrong");
        BROWSER.type("[name=current_password]", "" + Keys.BACK_SPACE + Keys.ENTER);
        BROWSER.expectText(".toast", "Changed your password");

        String id = colleague
                .logIn("amber lighthouse 47")
                .json()
                .at("/user/user_id")
                .asText();
        AccountHolder.admin(SERVER)
                .patch("/auth/accounts/" + id, Map.of("roles", List.of("editor")))
                .expect(200);
        BROWSER.press("Go to your home page");
        BROWSER.expectText(".account", "Editor");
        BROWSER.expectText("nav [aria-current]", "Scenarios");
        BROWSER.press("Sign out");
        BROWSER.expectText("h1", "Sign in");
    }

    @Test
    void savingAnAccountKeepsWhatAColleagueChangedMeanwhile() {
        AccountHolder member = AccountHolder.of(SERVER, "Admin", "buyer");
        Client colleague = AccountHolder.admin(SERVER);
        BROWSER.openAs(AccountHolder.of(SERVER, "admin"), "/console/#/accounts?q=" + member.email());
        BROWSER.expectText("tbody", "“Admin” grants nothing");
        BROWSER.press(member.email());
        BROWSER.expectText("dialog .notice", "choose Administrator in the list");

        colleague
                .patch(member.accountPath(), Map.of("active", false, "add_roles", List.of("viewer", "packer")))
                .expect(200);
        BROWSER.click("dialog [value=editor]");
        BROWSER.type("dialog [name=roles]", Keys.HOME + Keys.DELETE.toString().repeat("Admin, ".length()) + Keys.ENTER);
        BROWSER.expectText("[role=alert]", "changed the role to Viewer");
        BROWSER.press("Save");
        BROWSER.expectText(".toast", "who is deactivated");

        JsonNode saved = colleague.get(member.accountPath()).json();
        assertThat(saved.get("active").asBoolean()).isFalse();
        assertThat(saved.get("roles")).map(JsonNode::asText).containsExactly("buyer", "editor", "packer");

        colleague.patch(member.accountPath(), Map.of("active", true)).expect(200);
        BROWSER.press(member.email());
        BROWSER.press("Set a password");
        BROWSER.type("dialog [name=password]", "amber lighthouse 47" + Keys.ENTER);
        BROWSER.expectText(".toast", "Set the password");
        member.logIn("amber lighthouse 47").expect(200);
    }

    @Test
    void anAdministratorWithoutAPasswordChoosesOneAndMailsAColleagueALink() {
        AccountHolder admin = new AccountHolder(SERVER, "", AccountHolder.newEmail());
        SERVER.service()
                .post("/auth/accounts", Map.of("email", admin.email(), "roles", List.of("admin")))
                .expect(201);
        SERVER.anonymous()
                .post("/auth/magic-link", Map.of("email", admin.email()))
                .expect(202);
        BROWSER.open(mailed(admin.email(), LINK));

        BROWSER.press("Change your password");
        BROWSER.type("dialog [name=password]", AccountHolder.PASSWORD);
        BROWSER.type("dialog [name=again]", AccountHolder.PASSWORD + Keys.ENTER);
        BROWSER.expectText(".toast", "Changed your password");
        admin.logIn(AccountHolder.PASSWORD).expect(200);

        String colleague = AccountHolder.newEmail();
        BROWSER.press("Accounts");
        BROWSER.press("New account");
        BROWSER.click("dialog [value=mail]");
        BROWSER.type("dialog [name=email]", colleague + Keys.ENTER);
        assertThat(mailed(colleague, LINK)).contains("password-reset");
    }

    @Test
    void aNewUserSignsUpAndVerifiesTheirAddress() {
        String email = AccountHolder.newEmail();
        BROWSER.open(SERVER.url());
        BROWSER.press("Create an account");
        BROWSER.type("[name=email]", email);
        BROWSER.type("[name=password]", AccountHolder.PASSWORD + Keys.ENTER);
        BROWSER.expectText(".account", email);

        BROWSER.open(mailed(email, LINK));
        BROWSER.press("Verify");

        BROWSER.expectText("h1", "Email verified");
        assertThat(AccountHolder.admin(SERVER)
                        .get("/auth/accounts?q=" + email)
                        .json()
                        .at("/items/0/verified")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aPageThatIsBeingLeftDoesNotWipeAMailedLinksToken() {
        BROWSER.openAs(AccountHolder.of(SERVER), "/console/");
        BROWSER.expectText(".live-list", "Live");

        BROWSER.driver().executeScript("""
                location.hash = "#/verify-email?token=some";
                document.querySelector("[type=range]").dispatchEvent(new Event("change"));
                """);

        BROWSER.expectText("h1", "Verify your email");
    }

    @Test
    void aForgottenPasswordIsResetAfterAWeakOneIsRefused() {
        AccountHolder member = askFor("Forgot password");
        BROWSER.open(mailed(member.email(), LINK));

        BROWSER.type("[name=password]", "amber" + Keys.ENTER);
        BROWSER.expectText("[role=alert]", "characters");
        BROWSER.type("[name=password]", " lighthouse 47" + Keys.ENTER);

        BROWSER.expectText("h1", "Password changed");
        member.logIn("amber lighthouse 47").expect(200);
    }

    @Test
    void aMailedLinkSignsInOnceAndLeavesNoTokenInTheAddress() {
        AccountHolder member = askFor("Mail me a link");
        String link = mailed(member.email(), LINK);

        BROWSER.open(link);
        BROWSER.expectText(".account", member.email());
        assertThat(BROWSER.driver().getCurrentUrl()).doesNotContain("token");

        BROWSER.open(link);
        BROWSER.press("Sign in");
        BROWSER.expectText("[role=alert]", "already used");
        BROWSER.press("Go to the console");
        BROWSER.expectText(".account", member.email());
    }

    @Test
    void aMailedCodeSignsIn() {
        AccountHolder member = askFor("Mail me a code");

        BROWSER.type("[name=code]", mailed(member.email(), "\\b\\d{6}\\b") + Keys.ENTER);

        BROWSER.expectText(".account", member.email());
    }

    private static ServerSetup smtp() {
        ServerSetup setup = new ServerSetup(MAIL_PORT, "127.0.0.1", ServerSetup.PROTOCOL_SMTP);
        setup.setServerStartupTimeout(Duration.ofMinutes(1).toMillis());
        return setup;
    }

    private static AccountHolder askFor(String way) {
        AccountHolder member = AccountHolder.of(SERVER);

        BROWSER.open(SERVER.url());
        BROWSER.press(way);
        BROWSER.type("[name=email]", member.email() + Keys.ENTER);
        BROWSER.expectText("h1", "Check your mail", "Enter the code");
        return member;
    }

    /** The first match of a pattern in the mail to this address. */
    private static String mailed(String address, String pattern) {
        List<String> found = new ArrayList<>();
        BROWSER.eventually(() -> {
            for (MimeMessage message : MAIL.getReceivedMessagesForDomain(address)) {
                Pattern.compile(pattern)
                        .matcher(message.getContent().toString())
                        .results()
                        .forEach(match -> found.add(match.group()));
            }
            assertThat(found).as("%s in the mail to %s", pattern, address).isNotEmpty();
        });
        return found.get(0);
    }
}
