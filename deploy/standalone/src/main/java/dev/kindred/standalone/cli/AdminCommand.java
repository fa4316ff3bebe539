package dev.kindred.standalone.cli;

import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.Account;
import dev.kindred.shared.auth.AccountCalls.EmailAndPassword;
import dev.kindred.shared.auth.AccountCalls.NewAccount;
import java.io.PrintWriter;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "admin", description = "Create or restore an administrator, or reset a password.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class AdminCommand {
    private static final String EMAIL = "The address that the account signs in with.";
    private static final String RESTORE_HINT = "'kindred admin restore' makes it an active administrator";

    private record Address(String email) {}

    @Spec
    private CommandSpec spec;

    @Command(name = "create", description = "Create an account with the admin role.")
    void create(
            @Parameters(paramLabel = "EMAIL", description = EMAIL) String email,
            @Mixin PasswordSource password,
            @Mixin ServerOptions server) {
        ApiClient api = server.connect();
        NewAccount wanted = new NewAccount(null, email, password.read(), Set.of(Identity.ADMIN), true);
        Account account;
        try {
            account = api.post("/auth/accounts", wanted, Account.class);
        } catch (CommandFailure refusal) {
            throw String.valueOf(refusal.getMessage()).startsWith("email belongs")
                    ? new CommandFailure(refusal.getMessage() + "; " + RESTORE_HINT, refusal)
                    : refusal;
        }
        spec.commandLine()
                .getOut()
                .println("Created the administrator " + account.email() + " with the user id " + account.userId());
    }

    @Command(name = "restore", description = "Reactivate an account and give it the admin role.")
    void restore(@Parameters(paramLabel = "EMAIL", description = EMAIL) String email, @Mixin ServerOptions server) {
        Account account = server.connect().post("/auth/administrators", new Address(email), Account.class);
        PrintWriter out = spec.commandLine().getOut();
        out.println(account.email() + " is an active administrator");
        if (!account.hasPassword()) {
            out.println("It has no password; 'kindred admin reset-password' sets one");
        } else if (!account.verified()) {
            out.println("Its email is not verified. If someone else may have signed up with it, run"
                    + " 'kindred admin reset-password' now");
        }
    }

    @Command(
            name = "reset-password",
            description = "Set an account's password, sign it out everywhere and lift a lock.")
    void resetPassword(
            @Parameters(paramLabel = "EMAIL", description = EMAIL) String email,
            @Mixin PasswordSource password,
            @Mixin ServerOptions server) {
        ApiClient api = server.connect();
        Account account = api.post("/auth/set-password", new EmailAndPassword(email, password.read()), Account.class);
        spec.commandLine()
                .getOut()
                .println("Changed the password of " + account.email()
                        + (account.active() ? "" : ", which is deactivated; " + RESTORE_HINT));
    }
}
