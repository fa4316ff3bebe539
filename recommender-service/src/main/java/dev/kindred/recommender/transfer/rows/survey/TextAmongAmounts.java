package dev.kindred.recommender.transfer.rows.survey;

import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.shared.Text;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Notices columns of amounts in which some cells stay text, because a filter on the amount will miss those items. */
final class TextAmongAmounts {
    private static final int MAX_COLUMNS = 200;
    private static final int MAX_LENGTH = 64;
    private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.,'\\s\\p{Z}]*+([eE][-+]\\d+)?");
    private static final Pattern WITH_UNIT =
            Pattern.compile("-?\\p{Sc}\\p{Z}?[\\d.,]+|-?[\\d.,]+(\\p{Z}?[\\p{Sc}%]|\\p{Z}\\p{Alpha}{1,3})");

    private final Set<String> withAmounts = new HashSet<>();
    private final Map<String, String> firstText = new LinkedHashMap<>();

    void see(long line, String column, String cell) {
        if (withAmounts.size() + firstText.size() >= MAX_COLUMNS) {
            return;
        }
        boolean brief = cell.length() <= MAX_LENGTH;
        boolean number = brief && NUMBER.matcher(Field.fold(cell)).matches();
        if (number || (brief && WITH_UNIT.matcher(cell).matches())) {
            withAmounts.add(column);
        }
        if (!number) {
            firstText.computeIfAbsent(column, name -> Text.quote(cell) + " on line " + line);
        }
    }

    List<String> notes() {
        return firstText.entrySet().stream()
                .filter(text -> withAmounts.contains(text.getKey()))
                .map(text -> "in the column " + Text.quote(text.getKey()) + ", cells such as " + text.getValue()
                        + " stay text, so filters that compare numbers will not match them")
                .toList();
    }
}
