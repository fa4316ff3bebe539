package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.load.RateLimit;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Settings;
import java.time.Clock;

/** What one network may do in a minute with browser keys and as visitors. 0 is no limit. */
@Internal
public record VisitorLimits(int requests, int newVisitors) {
    static final VisitorLimits NONE = new VisitorLimits(0, 0);

    private static final int MOST = 1_000_000;

    public static VisitorLimits read(Settings settings) {
        return new VisitorLimits(
                settings.integer(
                        "VISITOR_REQUESTS_PER_MINUTE",
                        6_000,
                        0,
                        MOST,
                        "Requests with browser keys and visitors' tokens from one address to one instance; more get 429. Every ten entries of a batch count as one more. 0 is no limit."),
                settings.integer(
                        "NEW_VISITORS_PER_MINUTE",
                        600,
                        0,
                        MOST,
                        "Visitors that one address may make or refresh at one instance; more get 429. 0 is no limit."));
    }

    public RateLimit requestRate(Clock clock) {
        return new RateLimit(requests, "one address may make " + requests + " requests a minute", clock);
    }

    RateLimit newVisitorRate(Clock clock) {
        return new RateLimit(
                newVisitors, "one address may make or refresh " + newVisitors + " visitors a minute", clock);
    }
}
