package dev.kindred.recommender.transfer.table;

/**
 * An apostrophe in front keeps a spreadsheet from running a cell as a formula. Text that already looks guarded gets
 * one more, so taking one off always gives the text back, and a title such as 'Til Death is left alone. A lone
 * apostrophe is the empty text, as it is in a spreadsheet.
 */
public final class FormulaGuard {
    private static final char GUARD = '\'';
    private static final String TRIGGERS = "=+-@\t\r\n\uFF1D\uFF0B\uFF0D\uFF20";

    private FormulaGuard() {}

    public static String add(String text) {
        return needsGuard(text) ? GUARD + text : text;
    }

    public static String remove(String cell) {
        return !cell.isEmpty() && cell.charAt(0) == GUARD && needsGuard(cell) ? cell.substring(1) : cell;
    }

    private static boolean needsGuard(String text) {
        int first = 0;
        while (first < text.length() && (text.charAt(first) == GUARD || text.charAt(first) == ' ')) {
            first++;
        }
        return first == text.length() || TRIGGERS.indexOf(text.charAt(first)) >= 0;
    }
}
