package dev.kindred.shared.observability;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import dev.kindred.shared.Internal;

/**
 * Keeps a peer's hanging up out of the log. Vert.x sets no exception handler on the sockets that its event bus accepts,
 * and offers no way to set one, so it logs an error whenever a member leaves with a message unread.
 */
@Internal
public final class ConnectionResetFilter extends Filter<ILoggingEvent> {
    private static final String VERTX_CONNECTIONS = "io.vertx.core.net.impl.ConnectionBase";

    @Override
    public FilterReply decide(ILoggingEvent event) {
        boolean reset = event.getLoggerName().equals(VERTX_CONNECTIONS)
                && String.valueOf(event.getMessage()).contains("Connection reset");
        return reset ? FilterReply.DENY : FilterReply.NEUTRAL;
    }
}
