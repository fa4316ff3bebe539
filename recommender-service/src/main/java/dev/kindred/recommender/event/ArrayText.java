package dev.kindred.recommender.event;

import dev.kindred.shared.Internal;
import java.util.List;
import java.util.StringJoiner;

/** A list as PostgreSQL reads an array, with quotation marks only where they may be needed. */
@Internal
public final class ArrayText {
    private ArrayText() {}

    public static String of(List<?> elements) {
        StringJoiner array = new StringJoiner(",", "{", "}");
        for (Object element : elements) {
            String text = element.toString();
            array.add(isBare(text) ? text : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"');
        }
        return array.toString();
    }

    private static boolean isBare(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) <= ' ' || "{},\"\\".indexOf(text.charAt(i)) >= 0) {
                return false;
            }
        }
        return !text.isEmpty() && !text.equalsIgnoreCase("null");
    }
}
