package dev.kindred.shared.startup;

import dev.kindred.shared.bus.Peer;
import dev.kindred.shared.observability.DiscreetExporter;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.resources.Resource;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import io.vertx.core.spi.VertxTracerFactory;
import io.vertx.tracing.opentelemetry.OpenTelemetryTracingFactory;
import java.time.Duration;

/** OpenTelemetry traces of requests, with their bus messages and queries. None of it is loaded while it is off. */
public final class Tracing implements AutoCloseable {
    private static final Duration EXPORT_PAUSE = Duration.ofSeconds(1);
    private static final Duration EXPORT_TIMEOUT = Duration.ofSeconds(5);

    private final OpenTelemetrySdk sdk;

    Tracing(TraceSettings settings, Peer self) {
        String service = self.roles().size() == 1
                ? "kindred-" + self.roles().iterator().next().label()
                : "kindred";
        Attributes origin = Attributes.of(
                AttributeKey.stringKey("service.name"),
                service,
                AttributeKey.stringKey("service.instance.id"),
                self.id());
        OtlpHttpSpanExporter exporter = OtlpHttpSpanExporter.builder()
                .setEndpoint(settings.endpoint().toString())
                .setTimeout(EXPORT_TIMEOUT)
                .build();
        SdkTracerProvider tracers = SdkTracerProvider.builder()
                .setResource(Resource.getDefault().merge(Resource.create(origin)))
                .setSampler(Sampler.parentBased(Sampler.traceIdRatioBased(settings.share())))
                .addSpanProcessor(BatchSpanProcessor.builder(new DiscreetExporter(exporter))
                        .setScheduleDelay(EXPORT_PAUSE)
                        .build())
                .build();
        sdk = OpenTelemetrySdk.builder()
                .setTracerProvider(tracers)
                .setPropagators(ContextPropagators.create(W3CTraceContextPropagator.getInstance()))
                .build();
    }

    /** Names the span of the request in hand after its route, which Vert.x does not know when it starts the span. */
    public static void describeRequest(String method, String route, String requestId) {
        Span.current()
                .updateName(method + " " + route)
                .setAttribute("http.route", route)
                .setAttribute(DiscreetExporter.REQUEST_ID, requestId);
    }

    VertxTracerFactory tracer() {
        return new OpenTelemetryTracingFactory(sdk);
    }

    @Override
    public void close() {
        sdk.close();
    }
}
