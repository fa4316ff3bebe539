package dev.kindred.auth.account;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.auth.secret.Digests;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Values;
import java.util.Base64;

/** The last id of a page, as text that is safe in a URL. */
final class Cursors {
    private Cursors() {}

    static String write(String userId) {
        return Digests.base64Url(userId.getBytes(UTF_8));
    }

    static String read(String cursor) {
        try {
            String userId = new String(Base64.getUrlDecoder().decode(cursor), UTF_8);
            Values.require(Text.idFault(userId) == null && write(userId).equals(cursor), "is no id");
            return userId;
        } catch (IllegalArgumentException e) {
            throw Problem.invalid("cursor", "is not a next_cursor of this list");
        }
    }
}
