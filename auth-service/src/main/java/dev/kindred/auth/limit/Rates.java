package dev.kindred.auth.limit;

import dev.kindred.shared.startup.Settings;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** The configured rate of each limit that is not off. */
public final class Rates {
    private final Map<Limit, Rate> rates = new EnumMap<>(Limit.class);

    public Rates(Settings settings) {
        for (Limit limit : Limit.values()) {
            settings.get("RATE_LIMIT_" + limit.name(), limit.fallback, limit.description, Rate::parse)
                    .ifPresent(rate -> rates.put(limit, rate));
        }
    }

    Optional<Rate> of(Limit limit) {
        return Optional.ofNullable(rates.get(limit));
    }
}
