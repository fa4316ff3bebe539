package dev.kindred.shared.auth;

import dev.kindred.shared.auth.AuthCalls.Verdict;

/** Who is asking, and from where. */
public record Caller(Verdict verdict, ClientAddress client) {
    public String name() {
        return verdict.identity().name();
    }
}
