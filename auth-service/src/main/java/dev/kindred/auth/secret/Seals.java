package dev.kindred.auth.secret;

import dev.kindred.shared.json.Json;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Records that travel through other hands: readable, but signed, dated, and good for one purpose only. */
public final class Seals {
    private static final Pattern FORM = Pattern.compile("(([\\w-]+)\\.(\\d{1,12}))\\.([\\w-]+)");

    private final Secrets secrets;
    private final Clock clock;

    public Seals(Secrets secrets, Clock clock) {
        this.secrets = secrets;
        this.clock = clock;
    }

    public String seal(String purpose, Object content, Duration life) {
        String signed = Digests.base64Url(Json.write(content)) + "."
                + clock.instant().plus(life).getEpochSecond();
        return signed + "." + secrets.sign(purpose, signed);
    }

    public <T> T open(String purpose, String token, Class<T> type) {
        Matcher parts = FORM.matcher(token);
        if (!parts.matches() || !secrets.verifies(purpose, parts.group(1), parts.group(4))) {
            throw Refusals.invalid();
        }
        if (clock.instant().getEpochSecond() >= Long.parseLong(parts.group(3))) {
            throw Refusals.expired();
        }
        return Json.readOwn(Base64.getUrlDecoder().decode(parts.group(2)), type);
    }
}
