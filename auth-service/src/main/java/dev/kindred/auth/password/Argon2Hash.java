package dev.kindred.auth.password;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.auth.secret.Digests;
import dev.kindred.shared.startup.Values;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** Argon2 in the PHC string format. Django puts "argon2" in front of it. */
record Argon2Hash(int type, int version, Argon2Cost cost, byte[] salt, byte[] digest) implements PasswordHash {
    private static final Pattern FORM = Pattern.compile("(?:argon2)?\\$argon2(id|i|d)\\$(?:v=(16|19)\\$)?"
            + "m=([1-9]\\d{0,8}),t=([1-9]\\d{0,8}),p=([1-9]\\d{0,8})"
            + "\\$([A-Za-z0-9+/]{11,340})={0,2}\\$([A-Za-z0-9+/]{16,340})={0,2}");
    private static final int SALT_BYTES = 16;
    private static final int DIGEST_BYTES = 32;

    /** A new Argon2id hash, as text to store. */
    static String make(String password, Argon2Cost cost) {
        byte[] salt = Digests.randomBytes(SALT_BYTES);
        Argon2Hash blank = new Argon2Hash(
                Argon2Parameters.ARGON2_id, Argon2Parameters.ARGON2_VERSION_13, cost, salt, new byte[DIGEST_BYTES]);
        Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
        return "$argon2id$v=19$m=" + cost.kibibytes() + ",t=" + cost.passes() + ",p=" + cost.lanes() + "$"
                + base64.encodeToString(salt) + "$" + base64.encodeToString(blank.derive(password));
    }

    static Optional<PasswordHash> read(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        Argon2Cost cost = new Argon2Cost(
                Integer.parseInt(parts.group(4)), Integer.parseInt(parts.group(3)), Integer.parseInt(parts.group(5)));
        Values.require(
                cost.passes() <= Argon2Cost.MAX_PASSES
                        && cost.kibibytes() <= Argon2Cost.MAX_KIBIBYTES
                        && cost.lanes() <= Argon2Cost.MAX_LANES,
                "asks for more than 32 passes, 256 MiB or 64 lanes");
        Values.require(
                cost.kibibytes() >= Argon2Cost.MIN_KIBIBYTES_PER_LANE * cost.lanes(), "has less than 8 KiB a lane");
        int type = switch (parts.group(1)) {
            case "id" -> Argon2Parameters.ARGON2_id;
            case "i" -> Argon2Parameters.ARGON2_i;
            default -> Argon2Parameters.ARGON2_d;
        };
        int version =
                "19".equals(parts.group(2)) ? Argon2Parameters.ARGON2_VERSION_13 : Argon2Parameters.ARGON2_VERSION_10;
        return Optional.of(new Argon2Hash(
                type, version, cost, Pbkdf2Hash.base64(parts.group(6)), Pbkdf2Hash.base64(parts.group(7))));
    }

    @Override
    public boolean matches(String password) {
        return MessageDigest.isEqual(derive(password), digest);
    }

    boolean isAsStrongAs(Argon2Cost current) {
        return type == Argon2Parameters.ARGON2_id
                && version == Argon2Parameters.ARGON2_VERSION_13
                && cost.isAtLeast(current);
    }

    private byte[] derive(String password) {
        Argon2BytesGenerator generator = new Argon2BytesGenerator();
        generator.init(new Argon2Parameters.Builder(type)
                .withVersion(version)
                .withIterations(cost.passes())
                .withMemoryAsKB(cost.kibibytes())
                .withParallelism(cost.lanes())
                .withSalt(salt)
                .build());
        byte[] derived = new byte[digest.length];
        generator.generateBytes(password.getBytes(UTF_8), derived);
        return derived;
    }
}
