package dev.kindred.shared.startup;

import java.net.URI;
import java.util.Optional;

/** Where traces go, and what share of requests is traced. */
public record TraceSettings(URI endpoint, double share) {
    /** Empty while tracing is off. */
    static Optional<TraceSettings> read(Settings settings) {
        Optional<URI> endpoint = settings.optional(
                "TRACE_URL",
                "Turns on OpenTelemetry tracing: a collector's OTLP/HTTP address, such as `http://collector:4318/v1/traces`.",
                TraceSettings::url);
        double share = settings.get(
                "TRACE_SAMPLE",
                "0.1",
                "The share of requests to trace, from 0 to 1. A caller's `traceparent` header decides for its own request.",
                TraceSettings::share);
        return endpoint.map(url -> new TraceSettings(url, share));
    }

    private static URI url(String value) {
        Values.require(
                value.matches("https?://([A-Za-z0-9.-]+|\\[[\\p{XDigit}:]+])(:\\d{1,5})?/[\\w./-]+"),
                "must look like http://collector:4318/v1/traces");
        return URI.create(value);
    }

    private static double share(String value) {
        double share = Values.number(value);
        Values.require(share >= 0 && share <= 1, "must be from 0 to 1");
        return share;
    }
}
