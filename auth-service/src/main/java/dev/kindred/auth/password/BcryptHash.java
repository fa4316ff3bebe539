package dev.kindred.auth.password;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.auth.secret.Digests;
import dev.kindred.shared.startup.Values;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/**
 * bcrypt, which reads only 72 bytes. Django and passlib each have variants that digest the password first.
 *
 * @param prepare turns the password into what bcrypt was given
 */
record BcryptHash(String hash, UnaryOperator<String> prepare) implements PasswordHash {
    private static final String SALT = "([./A-Za-z0-9]{22})";
    private static final String DIGEST = "([./A-Za-z0-9]{31})";
    private static final Pattern PLAIN =
            Pattern.compile("(bcrypt\\$|bcrypt_sha256\\$)?\\$2[aby]\\$(\\d\\d)\\$" + SALT + DIGEST);
    private static final Pattern PASSLIB_SHA256 =
            Pattern.compile("\\$bcrypt-sha256\\$(v=2,t=2b,r=|2[ab],)(\\d\\d?)\\$" + SALT + "\\$" + DIGEST);
    private static final int MIN_COST = 4;
    private static final int MAX_COST = 15;

    static Optional<PasswordHash> read(String text) {
        return Stream.of(PLAIN.matcher(text), PASSLIB_SHA256.matcher(text))
                .filter(Matcher::matches)
                .findFirst()
                .map(BcryptHash::of);
    }

    private static PasswordHash of(Matcher parts) {
        int cost = Integer.parseInt(parts.group(2));
        Values.require(cost >= MIN_COST && cost <= MAX_COST, "has a bcrypt cost outside 4 to 15");
        String salt = parts.group(3);
        Base64.Encoder base64 = Base64.getEncoder();
        UnaryOperator<String> prepare = switch (requireNonNullElse(parts.group(1), "")) {
            case "", "bcrypt$" -> UnaryOperator.identity();
            case "bcrypt_sha256$" -> password -> HexFormat.of().formatHex(Digests.sha256(password));
            case "v=2,t=2b,r=" -> password -> base64.encodeToString(Digests.hmac(salt.getBytes(UTF_8), password));
            default -> password -> base64.encodeToString(Digests.sha256(password));
        };
        return new BcryptHash(String.format(Locale.ROOT, "$2b$%02d$%s%s", cost, salt, parts.group(4)), prepare);
    }

    @Override
    public boolean matches(String password) {
        return OpenBSDBCrypt.checkPassword(hash, prepare.apply(password).getBytes(UTF_8));
    }
}
