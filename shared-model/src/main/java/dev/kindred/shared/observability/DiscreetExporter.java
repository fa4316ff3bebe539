package dev.kindred.shared.observability;

import dev.kindred.shared.Internal;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.data.DelegatingSpanData;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** Passes on only attributes known to be harmless: URLs hold users' ids, stream tickets and sign-in codes. */
@Internal
public record DiscreetExporter(SpanExporter collector) implements SpanExporter {
    public static final String REQUEST_ID = "kindred.request_id";

    private static final Pattern HARMLESS =
            Pattern.compile("http\\.(route|(request\\.)?method|(response\\.)?status_code)|messag(ing|e_bus)\\..*"
                    + "|db\\.(system.*|statement|query\\.text)|" + Pattern.quote(REQUEST_ID));

    private static final class Discreet extends DelegatingSpanData {
        Discreet(SpanData span) {
            super(span);
        }

        @Override
        public Attributes getAttributes() {
            return super.getAttributes().toBuilder()
                    .removeIf(key -> !HARMLESS.matcher(key.getKey()).matches())
                    .build();
        }

        /** Events are exceptions, and those of the database quote the values that it refused. */
        @Override
        public List<EventData> getEvents() {
            return List.of();
        }
    }

    @Override
    public CompletableResultCode export(Collection<SpanData> spans) {
        return collector.export(spans.stream().<SpanData>map(Discreet::new).toList());
    }

    @Override
    public CompletableResultCode flush() {
        return collector.flush();
    }

    @Override
    public CompletableResultCode shutdown() {
        return collector.shutdown();
    }
}
