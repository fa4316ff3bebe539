package dev.kindred.auth.mail;

import dev.kindred.shared.auth.SignInCalls.MailKind;
import java.time.Duration;

/** The words of a mail. They hold nothing that a user typed. */
record Letter(String subject, String text) {
    private static final String IGNORE = "If you did not ask for it, you can ignore this mail.";

    /** @param secret the link or the code */
    static Letter of(MailKind kind, String secret, Duration life) {
        return switch (kind) {
            case VERIFY_EMAIL ->
                of(
                        "Confirm your email address",
                        "If you made this account yourself, open this link to confirm your address:",
                        secret,
                        life);
            case PASSWORD_RESET -> of("Reset your password", "Open this link to choose a new password:", secret, life);
            case MAGIC_LINK -> of("Your sign-in link", "Open this link to sign in:", secret, life);
            case OTP -> of("Your sign-in code", "Enter this code to sign in:", secret, life);
        };
    }

    private static Letter of(String subject, String lead, String secret, Duration life) {
        long minutes = Math.max(1, life.toMinutes());
        String terms = "It works once, for " + minutes + (minutes == 1 ? " minute. " : " minutes. ");
        return new Letter(subject, String.join("\n\n", lead, secret, terms + IGNORE) + "\n");
    }
}
