package dev.kindred.recommender.transfer.table;

/** The padding around a cell, which includes the no-break spaces of text copied from web pages. */
public final class Spaces {
    private Spaces() {}

    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** A byte-order mark counts, because joining files leaves one at the start of a line. */
    private static boolean isPadding(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF';
    }
}
