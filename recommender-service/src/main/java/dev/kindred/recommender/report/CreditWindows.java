package dev.kindred.recommender.report;

import dev.kindred.recommender.event.Retention;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * How long after a list its impressions and clicks count, and how long after a click a cart or a purchase does.
 *
 * @param mailing how long after a mailed list anything that names it counts, if that is longer
 * @param open how far back credits are worked out again; older ones are final
 */
@Internal
public record CreditWindows(Duration click, Duration purchase, Duration mailing, Duration open) {

    private static final Duration LONGEST = Duration.ofDays(90);

    public static CreditWindows read(Settings settings, Retention retention) {
        Duration click = settings.get(
                "CLICK_WINDOW",
                "1d",
                "How long after a scenario's list its impressions and clicks are credited to it.",
                CreditWindows::window);
        Duration purchase = settings.get(
                "PURCHASE_WINDOW",
                "7d",
                "How long after a click a cart or a purchase is credited to its list.",
                CreditWindows::window);
        Duration mailing = settings.get(
                "MAILING_WINDOW",
                "30d",
                "How long after the export of a scenario's lists the events that name one are credited to it.",
                CreditWindows::window);
        // A purchase whose click was deleted must not lose its credit.
        Duration kept = retention
                .events()
                .map(events -> Collections.max(List.of(events.minus(purchase), events.dividedBy(2))))
                .orElse(Retention.CREDITS_OPEN);
        return new CreditWindows(click, purchase, mailing, Collections.min(List.of(kept, Retention.CREDITS_OPEN)));
    }

    /** A mail is sent some time after its list is made, and read later still. */
    Duration of(RecommendationIds.Issued list, Duration usual) {
        return list.isMailed() && mailing.compareTo(usual) > 0 ? mailing : usual;
    }

    private static Duration window(String value) {
        Duration window = Values.positiveDuration(value);
        Values.require(window.compareTo(LONGEST) <= 0, "must be at most 90d");
        return window;
    }
}
