package dev.kindred.recommender.transfer.rows.number;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.transfer.rows.BadRow;
import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.recommender.transfer.rows.Row;
import dev.kindred.recommender.transfer.rows.doubt.Doubt;
import dev.kindred.recommender.transfer.rows.doubt.DoubtfulValue;
import dev.kindred.recommender.transfer.table.LiteralCell;
import dev.kindred.recommender.transfer.table.Refusals;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Text;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Ids that have been through a program that took them for numbers. pandas writes 9001.0 once a column has a gap, which
 * can be undone. A spreadsheet writes 1.23457E+12, which cannot.
 */
@Internal
public final class NumericIds {
    private static final String ZERO = ".0";
    private static final Pattern WHOLE = Pattern.compile("-?(0|[1-9]\\d*)([.,]0)?");
    private static final Pattern ROUNDED = Pattern.compile("\\d([.,]\\d+)?[eE]\\+\\d{2,3}");
    private static final int MAX_SEEN = 1_000;

    /** A double holds every whole number below this. */
    private static final BigDecimal EXACT_BELOW = BigDecimal.valueOf(1L << 53);

    private static final String KEEP = "keep ids as they are written with " + Refusals.option("infer_types", "false");

    private final boolean asWritten;
    private final Map<String, Set<String>> seen = new HashMap<>();

    /** Fields in which 1.0 is a name: beside 1.1, or beside 1. */
    private final Set<String> named = new HashSet<>();

    public NumericIds(boolean asWritten) {
        this.asWritten = asWritten;
    }

    public void see(Field field, String id) {
        Set<String> ids = seen.computeIfAbsent(field.name(), name -> new HashSet<>());
        if (ids.size() < MAX_SEEN && !Row.isMarkedMissing(id) && !named.contains(field.name())) {
            String twin = endsInZero(id) ? withoutZero(id) : id + ZERO;
            if (id.length() > Text.MAX_ID_LENGTH || !WHOLE.matcher(id).matches() || ids.contains(twin)) {
                named.add(field.name());
            } else {
                ids.add(id.replace(',', '.'));
            }
        }
    }

    /** @param cell text or a number */
    public String read(Row row, Field field, JsonNode cell) {
        if (cell.isFloatingPointNumber()) {
            return ofFloat(row, field, cell.decimalValue());
        }
        String id = row.checked(field.name(), cell.asText());
        if (asWritten || cell instanceof LiteralCell) {
            return id;
        }
        if (id.indexOf('+') > 0
                && id.length() <= Text.MAX_ID_LENGTH
                && ROUNDED.matcher(id).matches()) {
            BigDecimal number = new BigDecimal(id.replace(',', '.'));
            if (number.scale() != 0) {
                throw lostDigits(field, id);
            }
            return ofFloat(row, field, number);
        }
        if (!endsInZero(id)
                || id.length() > Text.MAX_ID_LENGTH
                || !WHOLE.matcher(id).matches()) {
            return id;
        }
        if (named.contains(field.name())) {
            row.note(
                    "values of " + field.name()
                            + " that end in .0 were kept as they are, since its other values are not all numbers",
                    "");
            return id;
        }
        return ofFloat(row, field, new BigDecimal(withoutZero(id)));
    }

    private static String ofFloat(Row row, Field field, BigDecimal number) {
        if (number.abs().compareTo(EXACT_BELOW) >= 0) {
            throw lostDigits(field, number.toString());
        }
        if (number.stripTrailingZeros().scale() > 0) {
            throw new BadRow(field, "must be a string or an integer");
        }
        row.note(
                "values of " + field.name() + " end in .0, as pandas writes whole numbers, and were read without it",
                KEEP);
        return Long.toString(number.longValue());
    }

    private static BadRow lostDigits(Field field, String id) {
        return BadRow.from(
                field.name(),
                field.name(),
                new DoubtfulValue(Doubt.ofRows(
                        "infer_types",
                        "is " + Text.quote(id) + ", a number that has been rounded and has lost digits",
                        "export the file again with that column as text, or " + KEEP,
                        List.of())));
    }

    private static boolean endsInZero(String id) {
        return id.endsWith(ZERO) || id.endsWith(",0");
    }

    private static String withoutZero(String id) {
        return id.substring(0, id.length() - ZERO.length());
    }
}
