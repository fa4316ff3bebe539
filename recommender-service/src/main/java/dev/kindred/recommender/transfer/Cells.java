package dev.kindred.recommender.transfer;

import dev.kindred.recommender.transfer.rows.Lists;
import dev.kindred.recommender.transfer.table.FormulaGuard;
import dev.kindred.recommender.transfer.table.Spaces;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Values as the CSV cells that an import reads back as the same values. */
final class Cells {
    private Cells() {}

    static String text(@Nullable String text) {
        return text == null ? "" : FormulaGuard.add(text);
    }

    static String list(List<String> labels) {
        return labels.isEmpty() ? "" : FormulaGuard.add(Lists.join(labels));
    }

    static String number(@Nullable Double number) {
        return number == null ? "" : BigDecimal.valueOf(number).toPlainString();
    }

    /** An import trims a cell that has no quotes, and some spreadsheets split one at a semicolon or a tab. */
    static boolean needsQuotes(String cell) {
        return cell.indexOf(';') >= 0
                || cell.indexOf('\t') >= 0
                || Spaces.trim(cell).length() != cell.length();
    }
}
