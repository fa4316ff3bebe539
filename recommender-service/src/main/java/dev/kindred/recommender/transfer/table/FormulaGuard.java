package dev.kindred.recommender.transfer.table;

/**
 * An apostrophe in front keeps a spreadsheet from running a cell as a formula. Text that already looks guarded gets
 * one more, so taking one off always gives the text back, and a title such as 'Til Death is left alone. A lone
 * apostrophe is the empty text, as it is in a spreadsheet. The guard also keeps the spaces around a cell that
 * needs quotes for another reason, since an import would trim such a cell.
 */
public final class FormulaGuard {
    private static final char GUARD = '\'';
    private static final String TRIGGERS = "=+-@\t\r\n\uFF1D\uFF0B\uFF0D\uFF20";

    private FormulaGuard() {}

    public static String add(String text) {
        return needsGuard(text) ? GUARD + text : text;
    }

    public static String remove(String cell) {
        return isGuarded(cell) ? cell.substring(1) : cell;
    }

    static boolean isGuarded(String cell) {
        return !cell.isEmpty() && cell.charAt(0) == GUARD && needsGuard(cell);
    }

    private static boolean needsGuard(String text) {
        int first = 0;
        while (first < text.length() && text.charAt(first) == GUARD) {
            first++;
        }
        String rest = text.substring(first);
        String bare = rest.stripLeading();
        if (bare.isEmpty() || TRIGGERS.indexOf(rest.charAt(0)) >= 0 || TRIGGERS.indexOf(bare.charAt(0)) >= 0) {
            return true;
        }
        return Spaces.trim(rest).length() < rest.length() && CsvTable.mustBeQuoted(rest, ",");
    }
}
