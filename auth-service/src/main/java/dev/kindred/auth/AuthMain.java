package dev.kindred.auth;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.ServiceMain;

/** The entry point of kindred-auth.jar. */
public final class AuthMain {
    private AuthMain() {}

    public static void main(String[] arguments) throws InterruptedException {
        ServiceMain.run(Role.AUTH, AuthService::new, arguments);
    }
}
