package dev.kindred.auth.token;

import dev.kindred.auth.secret.Digests;

/** The kinds of random token. The prefix is hashed with the rest, so one kind never passes for another. */
enum Opaque {
    ACCESS("kat_"),
    REFRESH("krt_"),
    SESSION("kse_");

    private final String prefix;

    Opaque(String prefix) {
        this.prefix = prefix;
    }

    String mint() {
        return prefix + Digests.randomToken();
    }

    boolean marks(String token) {
        return token.startsWith(prefix);
    }
}
