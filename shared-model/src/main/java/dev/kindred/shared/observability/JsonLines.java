package dev.kindred.shared.observability;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.encoder.EncoderBase;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A log event as one line of JSON, with the field names that log collectors pick up without being told. */
@Internal
public final class JsonLines extends EncoderBase<ILoggingEvent> {
    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record Line(
            Instant time,
            String level,
            String logger,
            String thread,
            String message,
            @Nullable String exception) {}

    @Override
    public byte[] encode(ILoggingEvent event) {
        IThrowableProxy thrown = event.getThrowableProxy();
        Line line = new Line(
                event.getInstant(),
                event.getLevel().toString(),
                event.getLoggerName(),
                event.getThreadName(),
                event.getFormattedMessage(),
                thrown == null ? null : ThrowableProxyUtil.asString(thrown));
        return (Json.writeString(line) + "\n").getBytes(UTF_8);
    }

    @Override
    public byte[] headerBytes() {
        return new byte[0];
    }

    @Override
    public byte[] footerBytes() {
        return new byte[0];
    }
}
