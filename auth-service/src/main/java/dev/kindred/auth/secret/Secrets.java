package dev.kindred.auth.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/**
 * Every key of the service is derived from KINDRED_SECRETS, one for each purpose. So all instances agree without
 * talking, the database holds no key, and rotating the secrets rotates everything.
 */
public final class Secrets {
    private final List<String> secrets;

    public Secrets(List<String> secrets) {
        this.secrets = List.copyOf(secrets);
    }

    /** 32 bytes for each secret. The first signs; all verify. */
    public List<byte[]> keys(String purpose) {
        return secrets.stream()
                .distinct()
                .map(secret -> Digests.hmac(secret.getBytes(UTF_8), "kindred.auth." + purpose))
                .toList();
    }

    /** The text's HMAC under each secret, the current one first. */
    public List<String> signatures(String purpose, String text) {
        return keys(purpose).stream()
                .map(key -> Digests.base64Url(Digests.hmac(key, text)))
                .toList();
    }

    public String sign(String purpose, String text) {
        return signatures(purpose, text).get(0);
    }

    public boolean verifies(String purpose, String text, String signature) {
        return signatures(purpose, text).stream().anyMatch(expected -> Digests.same(signature, expected));
    }
}
