package dev.kindred.recommender.transfer.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Spells a workbook's numbers by their formats, since only the format tells a date from a count, or 007 from 7. */
final class CellStyles {
    /** The built-in formats of dates, with and without a time (ECMA-376 part 1, 18.8.30). */
    private static final Pattern DATE_ID = Pattern.compile("1[4-7]|2[27-9]|3[0146]|5[0-8]");

    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i)general");
    private static final Pattern DATE_CODE = Pattern.compile("(?i)[dy]");
    private static final Pattern ZEROS = Pattern.compile("0{2,64}");
    private static final String DATE = "date";
    private static final int MAX_CODE_LENGTH = 255;
    private static final int MAX_NUMBER_LENGTH = 64;
    private static final int MAX_SCALE = 400;

    /** What a spreadsheet shows; further digits are the noise of binary fractions. */
    private static final MathContext SHOWN_DIGITS = new MathContext(15);

    private final List<String> formats = new ArrayList<>();

    void read(XmlPart part) {
        Map<String, String> custom = new HashMap<>();
        for (String name = part.nextWithin(""); name != null; name = part.nextWithin("")) {
            if (name.equals("numFmt")) {
                custom.put(part.attribute("numFmtId"), classify(part.attribute("formatCode")));
            } else if (name.equals("cellXfs")) {
                while (part.find("xf", name)) {
                    String id = part.attribute("numFmtId");
                    formats.add(custom.getOrDefault(id, DATE_ID.matcher(id).matches() ? DATE : ""));
                }
                return;
            } else if (name.equals("font") || name.equals("fill") || name.equals("border")) {
                part.find("", name);
            }
        }
    }

    private static String classify(String code) {
        if (ZEROS.matcher(code).matches()) {
            return code;
        }
        boolean date = code.length() <= MAX_CODE_LENGTH
                && DATE_CODE.matcher(LITERAL.matcher(code).replaceAll("")).find();
        return date ? DATE : "";
    }

    /** @throws NumberFormatException if the value is no number */
    String spell(String value, int style, boolean from1904) {
        BigDecimal number = value.length() > MAX_NUMBER_LENGTH ? null : new BigDecimal(value);
        if (number == null || Math.abs((long) number.scale()) > MAX_SCALE) {
            throw new NumberFormatException();
        }
        String format = style >= 0 && style < formats.size() ? formats.get(style) : "";
        String date = format.equals(DATE) ? SerialDates.toText(number.doubleValue(), from1904) : null;
        if (date != null) {
            return date;
        }
        BigDecimal exact = number.stripTrailingZeros();
        if (exact.scale() > 0) {
            return exact.round(SHOWN_DIGITS).stripTrailingZeros().toPlainString();
        }
        String digits = exact.toPlainString();
        boolean padded = format.startsWith("0") && exact.signum() >= 0 && digits.length() < format.length();
        return padded ? format.substring(digits.length()) + digits : digits;
    }
}
