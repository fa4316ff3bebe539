package dev.kindred.auth.limit;

import java.util.Locale;

/** What is rate-limited. Each has the setting RATE_LIMIT_ plus its name. */
public enum Limit {
    LOGIN("5/min", "Password sign-ins by IP and by email, as `5/min` (sec, min, hour, day) or `off`."),
    SIGNUP("3/min", "Sign-ups by IP and by email."),
    REFRESH("30/min", "Token refreshes by IP."),
    PASSWORD("5/min", "Password changes by IP and by email."),
    VERIFY_EMAIL("5/min", "Verification mails by IP and by email, and separately their confirmations."),
    PASSWORD_RESET("5/min", "Password reset mails by IP and by email, and separately their confirmations."),
    MAGIC_LINK("5/min", "Sign-in links by IP and by email, and separately their confirmations."),
    OTP("5/min", "One-time codes by IP and by email, and separately their confirmations."),
    OTP_GUESSES("50/day", "Tries at one email's one-time codes, from anywhere."),
    SESSION("10/min", "Browser sign-ins by IP."),
    OIDC("10/min", "OpenID Connect sign-ins by IP, and separately their callbacks."),
    S2S("20/min", "Wrong service tokens by IP. A right one is never refused."),
    MAIL(
            "10/day",
            "Mails to one account whose links and codes nobody uses. Beyond it, each kind of mail is sent once an hour at most.");

    final String fallback;
    final String description;

    Limit(String fallback, String description) {
        this.fallback = fallback;
        this.description = description;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
