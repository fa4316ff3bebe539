package dev.kindred.standalone.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;

/** One line that is redrawn in place, and wiped at the end. */
final class ProgressBar implements AutoCloseable {
    enum Unit {
        BYTES,
        ROWS,
        LISTS
    }

    private static final int BAR_WIDTH = 24;
    private static final int LINE_WIDTH = 78;
    private static final int PERCENT = 100;
    private static final double MEGABYTE = 1e6;
    private static final long REDRAW_NANOS = Duration.ofMillis(100).toNanos();

    private final PrintWriter out;
    private final long total;
    private final Unit unit;
    private long done;
    private long drawnAt;
    private boolean closed;

    ProgressBar(PrintWriter out, long total, Unit unit) {
        this.out = out;
        this.total = total;
        this.unit = unit;
        say("");
    }

    synchronized void advance(long amount) {
        done += amount;
        if (System.nanoTime() - drawnAt >= REDRAW_NANOS || done == total) {
            say("");
        }
    }

    synchronized void say(String state) {
        drawnAt = System.nanoTime();
        String amount = unit == Unit.BYTES
                ? String.format(Locale.ROOT, "%,.1f MB", done / MEGABYTE)
                : String.format(Locale.ROOT, "%,d %s", done, unit.name().toLowerCase(Locale.ROOT));
        draw(bar() + amount + "  " + state);
    }

    private String bar() {
        if (total <= 0) {
            return "";
        }
        long percent = Math.min(PERCENT, done * PERCENT / total);
        int filled = (int) (percent * BAR_WIDTH / PERCENT);
        return String.format(
                Locale.ROOT, "[%s%s] %3d%%  ", "#".repeat(filled), "-".repeat(BAR_WIDTH - filled), percent);
    }

    private void draw(String line) {
        if (!closed) {
            out.print("\r" + line + " ".repeat(Math.max(0, LINE_WIDTH - line.length())) + "\r");
            out.flush();
        }
    }

    @Override
    public synchronized void close() {
        draw("");
        closed = true;
    }
}
