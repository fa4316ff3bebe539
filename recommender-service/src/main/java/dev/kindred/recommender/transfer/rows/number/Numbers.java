package dev.kindred.recommender.transfer.rows.number;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.transfer.rows.DecimalMark;
import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.recommender.transfer.rows.doubt.Choice;
import dev.kindred.recommender.transfer.rows.doubt.Doubt;
import dev.kindred.recommender.transfer.rows.doubt.DoubtfulValue;
import dev.kindred.recommender.transfer.table.Refusals;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Text;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers as one column spells them. */
@Internal
public final class Numbers {
    private static final int MAX_LENGTH = 64;
    private static final int MAX_QUICK_LENGTH = 15;
    private static final int GROUP_LENGTH = ".000".length();
    private static final double DECIMAL = 10;
    private static final Pattern LOOSE = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d{1,3})?");

    private final @Nullable DecimalMark mark;
    private final @Nullable DecimalMark presumed;

    /** @param presumed where the mark is unknown, the sign that may still be taken for one in 1.234 or 1,234 */
    public Numbers(@Nullable DecimalMark mark, @Nullable DecimalMark presumed) {
        this.mark = mark;
        this.presumed = presumed;
    }

    /** Whether the cell is a different number under each mark. */
    public static boolean isAmbiguous(String cell) {
        return mayBeNumber(cell)
                && (DecimalMark.POINT.standsIn(cell) || DecimalMark.COMMA.standsIn(cell))
                && DecimalMark.POINT.read(cell) != null
                && DecimalMark.COMMA.read(cell) != null;
    }

    /** The mark that this cell proves, if it proves one. */
    public static @Nullable DecimalMark evidence(String cell) {
        if (!mayBeNumber(cell)) {
            return null;
        }
        boolean point = DecimalMark.POINT.read(cell) != null;
        boolean comma = DecimalMark.COMMA.read(cell) != null;
        DecimalMark only = point ? DecimalMark.POINT : DecimalMark.COMMA;
        return point != comma && only.standsIn(cell) ? only : null;
    }

    /**
     * The number in a cell that may hold anything, or null.
     *
     * @throws IllegalArgumentException if it is one of two numbers
     */
    public @Nullable BigDecimal infer(String cell) {
        if (!mayBeNumber(cell)) {
            return null;
        }
        DecimalMark proven = evidence(cell);
        if (proven != null || mark != null) {
            return (proven == null ? requireNonNull(mark) : proven).read(cell);
        }
        if (!isAmbiguous(cell)) {
            return DecimalMark.POINT.read(cell);
        }
        if (presumed != null && presumed.standsIn(cell)) {
            return presumed.read(cell);
        }
        boolean comma = DecimalMark.COMMA.standsIn(cell);
        throw new DoubtfulValue(Doubt.ofRows(
                "decimal_mark",
                "is " + Text.quote(cell) + ", whose " + (comma ? "comma" : "point")
                        + " may mark thousands or a fraction",
                "give " + Refusals.option("decimal_mark", "point") + " or " + Refusals.option("decimal_mark", "comma"),
                List.of(new Choice("decimal_mark", comma ? "point" : "comma"))));
    }

    /** As {@link #require}, without rounding. */
    public BigDecimal exact(String cell) {
        int point = cell.indexOf('.');
        boolean mayGroup = point >= 0 && cell.length() - point == GROUP_LENGTH;
        return mayGroup || Double.isNaN(quick(cell)) ? spelled(cell) : new BigDecimal(cell);
    }

    /** The number in a cell that must hold one. */
    public double require(String cell) {
        double quick = mark == DecimalMark.COMMA ? Double.NaN : quick(cell);
        return Double.isNaN(quick) ? spelled(cell).doubleValue() : quick;
    }

    private BigDecimal spelled(String cell) {
        String text = Field.fold(cell);
        BigDecimal number = infer(text.startsWith("+") && !text.startsWith("+-") ? text.substring(1) : text);
        if (number != null) {
            return number;
        }
        if (text.length() <= MAX_LENGTH && LOOSE.matcher(text).matches()) {
            return new BigDecimal(text.replace(',', '.'));
        }
        throw new IllegalArgumentException("must be a number, not " + Text.quote(cell));
    }

    /** Digits with at most one point, or else NaN. Both terms of the division are exact, so it rounds correctly. */
    private static double quick(String cell) {
        int point = cell.indexOf('.');
        if (cell.length() > MAX_QUICK_LENGTH || point == cell.length() - 1) {
            return Double.NaN;
        }
        double digits = 0;
        double divisor = 1;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (c >= '0' && c <= '9') {
                digits = digits * DECIMAL + (c - '0');
                divisor *= point >= 0 && i > point ? DECIMAL : 1;
            } else if (i != point) {
                return Double.NaN;
            }
        }
        return digits / divisor;
    }

    private static boolean mayBeNumber(String cell) {
        return !cell.isEmpty() && cell.length() <= MAX_LENGTH && Character.isDigit(cell.charAt(cell.length() - 1));
    }
}
