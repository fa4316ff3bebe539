package dev.kindred.auth.password;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.startup.Values;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** PBKDF2 with HMAC-SHA256. Django's salt is plain text; passlib's is Base64 with a dot for the plus. */
record Pbkdf2Hash(int iterations, byte[] salt, byte[] digest) implements PasswordHash {
    private static final Pattern DJANGO =
            Pattern.compile("pbkdf2_sha256\\$([1-9]\\d{0,8})\\$([^$]{1,255})\\$([A-Za-z0-9+/]{43})=?");
    private static final Pattern PASSLIB =
            Pattern.compile("\\$pbkdf2-sha256\\$([1-9]\\d{0,8})\\$([A-Za-z0-9./]{2,340})\\$([A-Za-z0-9./]{43})");
    private static final int MAX_ITERATIONS = 5_000_000;

    static Optional<PasswordHash> read(String text) {
        Matcher django = DJANGO.matcher(text);
        if (django.matches()) {
            return Optional.of(of(django, django.group(2).getBytes(UTF_8)));
        }
        Matcher passlib = PASSLIB.matcher(text);
        return passlib.matches() ? Optional.of(of(passlib, base64(passlib.group(2)))) : Optional.empty();
    }

    static byte[] base64(String text) {
        Values.require(text.length() % 4 != 1, "has been cut short");
        return Base64.getDecoder().decode(text.replace('.', '+'));
    }

    private static Pbkdf2Hash of(Matcher parts, byte[] salt) {
        int iterations = Integer.parseInt(parts.group(1));
        Values.require(iterations <= MAX_ITERATIONS, "asks for more than 5,000,000 iterations");
        return new Pbkdf2Hash(iterations, salt, base64(parts.group(3)));
    }

    @Override
    public boolean matches(String password) {
        try {
            byte[] derived = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(password.toCharArray(), salt, iterations, digest.length * Byte.SIZE))
                    .getEncoded();
            return MessageDigest.isEqual(derived, digest);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
