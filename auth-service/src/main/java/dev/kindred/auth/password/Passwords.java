package dev.kindred.auth.password;

import dev.kindred.shared.startup.Workers;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** Hashes on a few threads with a short queue, because each hash holds 64 MiB. What does not fit gets a 503. */
public final class Passwords implements AutoCloseable {
    private static final int WAITING_PER_THREAD = 16;

    /** @param upgrade a hash to store in place of an old or weak one */
    public record Check(boolean matches, @Nullable String upgrade) {}

    private final Argon2Cost cost;
    private final PasswordRules rules;
    private final Workers workers;
    private final Counter hashes;

    public Passwords(PasswordSettings settings, MeterRegistry metrics) {
        cost = settings.cost;
        rules = new PasswordRules(settings);
        workers = new Workers("password", settings.threads, WAITING_PER_THREAD * settings.threads);
        hashes = metrics.counter("kindred.auth.password.hashes");
    }

    /** Refuses a password that breaks the rules. */
    public Future<String> hashNew(String field, String password, @Nullable String email) {
        rules.require(field, password, email);
        return workers.run(() -> make(password));
    }

    /** Makes one hash at the current cost whether there is a stored one or not, so that time gives nothing away. */
    public Future<Check> check(String password, @Nullable String stored) {
        return workers.run(() -> {
            PasswordHash hash = stored == null ? null : PasswordHash.parse(stored);
            if (hash instanceof Argon2Hash argon && argon.isAsStrongAs(cost)) {
                hashes.increment();
                return new Check(hash.matches(password), null);
            }
            String fresh = make(password);
            return hash != null && hash.matches(password) ? new Check(true, fresh) : new Check(false, null);
        });
    }

    private String make(String password) {
        hashes.increment();
        return Argon2Hash.make(password, cost);
    }

    @Override
    public void close() {
        workers.close();
    }
}
