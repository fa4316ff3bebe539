package dev.kindred.shared.startup;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import dev.kindred.shared.observability.JsonLines;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How much this process logs, and in what form. The defaults are in logback.xml. */
public record Logging(Format format, Threshold threshold) {
    public enum Format {
        TEXT,
        JSON
    }

    public enum Threshold {
        DEBUG,
        INFO,
        WARN,
        ERROR
    }

    static Logging read(Settings settings) {
        return new Logging(
                settings.get(
                        "LOG_FORMAT",
                        "text",
                        "`text`, or `json` for one object a line. Logs go to standard error.",
                        value -> Values.choice(value, Format.class)),
                settings.get(
                        "LOG_LEVEL",
                        "info",
                        "`debug`, `info`, `warn` or `error`.",
                        value -> Values.choice(value, Threshold.class)));
    }

    void apply() {
        LoggerContext context = context();
        context.getLogger("dev.kindred").setLevel(Level.toLevel(threshold.name()));
        if (format == Format.JSON
                && context.getLogger(Logger.ROOT_LOGGER_NAME).getAppender("queue") instanceof AsyncAppender queue
                && queue.getAppender("console") instanceof OutputStreamAppender<ILoggingEvent> console) {
            console.setEncoder(new JsonLines());
        }
    }

    /** Writes out what is still queued. Nothing is logged afterwards. */
    static void stop() {
        context().stop();
    }

    private static LoggerContext context() {
        return (LoggerContext) LoggerFactory.getILoggerFactory();
    }
}
