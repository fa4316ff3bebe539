package dev.kindred.auth.password;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A stored hash, in any form that can be checked. Checking is slow by design, and belongs on a worker. */
public sealed interface PasswordHash permits Argon2Hash, BcryptHash, Pbkdf2Hash {
    boolean matches(String password);

    /** Refuses, with an {@link IllegalArgumentException}, what is malformed or so costly as to stall sign-ins. */
    static PasswordHash parse(String text) {
        return Stream.<Function<String, Optional<PasswordHash>>>of(Argon2Hash::read, BcryptHash::read, Pbkdf2Hash::read)
                .flatMap(reader -> reader.apply(text).stream())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "is not an Argon2, bcrypt or PBKDF2-SHA256 hash in a form that Django or passlib writes"));
    }
}
