package dev.kindred.auth.service;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.audit.Event;
import dev.kindred.auth.limit.Limit;
import dev.kindred.auth.limit.Limiter;
import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.auth.secret.Secrets;
import dev.kindred.auth.token.GrantKind;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Revocation;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The tokens that services call with, known by their HMACs: those have one length, and can name a token safely. */
public final class ServiceTokens {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceTokens.class);
    private static final String PURPOSE = "service-token";
    private static final int MAX_NAME_LENGTH = 100;
    private static final long THROTTLE_TIMEOUT_MILLIS = 1_000;

    private final Node node;
    private final Optional<Path> file;
    private final Secrets secrets;
    private final Limiter limiter;
    private final Audit audit;
    private volatile Set<String> grants;
    private volatile boolean fileIsFaulty;

    public ServiceTokens(Node node, ServiceTokenSettings settings, Limiter limiter, Audit audit) {
        this.node = node;
        this.file = settings.file();
        this.secrets = new Secrets(node.secrets());
        this.limiter = limiter;
        this.audit = audit;
        this.grants = grantsOf(
                settings.tokens().orElseGet(() -> List.of(node.settings().data().secret(DataDirectory.SERVICE_TOKEN))));
    }

    /** Takes the same time whichever token matches, and however much of one does. */
    public Optional<Verdict> verify(Credentials credentials) {
        String grant = GrantKind.SERVICE.name(secrets.sign(PURPOSE, credentials.token()));
        boolean known = false;
        for (String candidate : grants) {
            known |= Digests.same(grant, candidate);
        }
        if (!known) {
            return Optional.empty();
        }
        String name = name(credentials);
        audit.recordSparingly(new Event(AuthEvent.Type.S2S_AUTH_SUCCESS, credentials.client()).actor(name));
        return Optional.of(new Verdict(Identity.service(name), null, grant));
    }

    /** Only wrong tokens come here, so a client that guesses cannot lock out its neighbours. */
    public Future<Verdict> refuse(Credentials credentials) {
        return limiter.byIp(Limit.S2S, credentials.client())
                .timeout(THROTTLE_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
                .transform(counted -> {
                    if (counted.cause() instanceof Problem problem && problem.status() == 429) {
                        return Future.failedFuture(problem);
                    }
                    audit.record(new Event(AuthEvent.Type.S2S_AUTH_FAILED, credentials.client())
                            .actor(name(credentials))
                            .reason("unknown_token"));
                    return Future.failedFuture(Refusals.invalid());
                });
    }

    public boolean stillHolds(String grant) {
        return grants.contains(grant);
    }

    /** Takes up a changed file. One that is missing, empty or invalid changes nothing. */
    public Future<Void> reload() {
        if (file.isEmpty()) {
            return Future.succeededFuture();
        }
        return node.vertx().executeBlocking(() -> read(file.get()), false).compose(current -> {
            Set<String> removed = new HashSet<>(grants);
            removed.removeAll(current);
            grants = current;
            return removed.isEmpty()
                    ? Future.succeededFuture()
                    : node.broadcast().tell(AuthCalls.REVOKED, new Revocation(removed));
        });
    }

    private Set<String> read(Path path) {
        try {
            Set<String> current = grantsOf(ServiceTokenSettings.parse(Values.fileText(path)));
            fileIsFaulty = false;
            return current;
        } catch (IOException e) {
            return keepAfter("cannot be read: " + Values.reason(e));
        } catch (IllegalArgumentException e) {
            return keepAfter(String.valueOf(e.getMessage()));
        }
    }

    private Set<String> keepAfter(String fault) {
        if (!fileIsFaulty) {
            LOG.warn("KINDRED_S2S_TOKENS_FILE {}; the tokens read before stay in force", fault);
        }
        fileIsFaulty = true;
        return grants;
    }

    private Set<String> grantsOf(List<String> tokens) {
        return tokens.stream()
                .flatMap(token -> secrets.signatures(PURPOSE, token).stream())
                .map(GrantKind.SERVICE::name)
                .collect(Collectors.toUnmodifiableSet());
    }

    private static String name(Credentials credentials) {
        String name = requireNonNullElse(credentials.serviceName(), "").strip();
        return name.isEmpty() ? "unnamed" : Text.printable(name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH)));
    }
}
