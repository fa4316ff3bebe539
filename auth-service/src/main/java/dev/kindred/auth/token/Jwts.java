package dev.kindred.auth.token;

import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.auth.secret.Secrets;
import dev.kindred.shared.auth.TokenCalls.KeySet;
import dev.kindred.shared.auth.TokenCalls.PublicJwk;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.auth.JWTOptions;
import io.vertx.ext.auth.authentication.TokenCredentials;
import io.vertx.ext.auth.jwt.JWTAuth;
import io.vertx.ext.auth.jwt.JWTAuthOptions;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;

/** Access tokens as JWTs. Only keys of the configured algorithm are loaded, so no other algorithm can verify. */
public final class Jwts {
    private static final Pattern SHAPE = Pattern.compile("ey[\\w-]+\\.[\\w-]+\\.[\\w-]*");
    private static final String TYPE = "access";
    private static final int KEY_ID_LENGTH = 16;

    private record Payload(
            String iss,
            String aud,
            String sub,
            String sid,
            String jti,
            String typ,
            Set<String> roles,
            long iat,
            long exp) {}

    private final TokenSettings settings;
    private final Clock clock;
    private final String algorithm;
    private final List<PublicJwk> published = new ArrayList<>();
    private final JWTAuth signer;
    private final JWTAuth verifier;

    public Jwts(Vertx vertx, TokenSettings settings, Secrets secrets, Clock clock) {
        this.settings = settings;
        this.clock = clock;
        boolean asymmetric = settings.algorithm() == TokenSettings.Algorithm.EDDSA;
        algorithm = asymmetric ? "EdDSA" : "HS256";
        FastEdDsa.install();
        List<JsonObject> keys = new ArrayList<>();
        for (byte[] key : secrets.keys("jwt." + algorithm)) {
            if (asymmetric) {
                PublicJwk jwk = publicHalf(key);
                published.add(jwk);
                keys.add(new JsonObject(Json.writeString(jwk)).put("d", Digests.base64Url(key)));
            } else {
                keys.add(JsonObject.of("kty", "oct", "alg", algorithm, "kid", keyId(key), "k", Digests.base64Url(key)));
            }
        }
        signer = JWTAuth.create(vertx, new JWTAuthOptions().addJwk(keys.get(0)));
        // Expiry is judged by the service's own clock, and has a code of its own.
        verifier = JWTAuth.create(
                vertx, new JWTAuthOptions().setJwks(keys).setJWTOptions(new JWTOptions().setIgnoreExpiration(true)));
    }

    public static boolean isShapedLike(String token) {
        return SHAPE.matcher(token).matches();
    }

    public KeySet publicKeys() {
        return new KeySet(List.copyOf(published));
    }

    String sign(Claims claims) {
        Payload payload = new Payload(
                settings.issuer(),
                settings.audience(),
                claims.userId(),
                claims.grant(),
                UUID.randomUUID().toString(),
                TYPE,
                claims.roles(),
                clock.instant().getEpochSecond(),
                claims.expiresAt().getEpochSecond());
        return signer.generateToken(
                new JsonObject(Json.writeString(payload)),
                new JWTOptions().setAlgorithm(algorithm).setNoTimestamp(true));
    }

    Future<Claims> verify(String token) {
        return Future.succeededFuture(token)
                .compose(signed -> verifier.authenticate(new TokenCredentials(signed)))
                .map(user -> payload(token))
                .recover(failure -> Future.failedFuture(Refusals.invalid()))
                .map(this::accept);
    }

    private static Payload payload(String token) {
        String[] parts = token.split("\\.", -1);
        // Base64 has several spellings of one signature; only the one that was issued counts.
        Values.require(
                Digests.base64Url(Base64.getUrlDecoder().decode(parts[2])).equals(parts[2]), "is respelled");
        return Json.readOwn(Base64.getUrlDecoder().decode(parts[1]), Payload.class);
    }

    private Claims accept(Payload payload) {
        if (!payload.iss().equals(settings.issuer())
                || !payload.aud().equals(settings.audience())
                || !payload.typ().equals(TYPE)) {
            throw Refusals.invalid();
        }
        return new Claims(
                payload.sid(), payload.sub(), Set.copyOf(payload.roles()), Instant.ofEpochSecond(payload.exp()));
    }

    private static PublicJwk publicHalf(byte[] seed) {
        byte[] key = new Ed25519PrivateKeyParameters(seed).generatePublicKey().getEncoded();
        return new PublicJwk("OKP", "Ed25519", "EdDSA", "sig", keyId(key), Digests.base64Url(key));
    }

    private static String keyId(byte[] key) {
        return Digests.base64Url(Digests.hmac(key, "kid")).substring(0, KEY_ID_LENGTH);
    }
}
