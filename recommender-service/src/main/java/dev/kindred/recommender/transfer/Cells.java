package dev.kindred.recommender.transfer;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.transfer.rows.Lists;
import dev.kindred.recommender.transfer.table.FormulaGuard;
import dev.kindred.recommender.transfer.table.Spaces;
import dev.kindred.shared.json.Json;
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

    /** An attribute's. A list or an object is written as JSON. */
    static String value(JsonNode value) {
        if (value.isMissingNode() || value.isNull()) {
            return "";
        }
        if (value.isContainerNode()) {
            return Json.writeString(value);
        }
        return value.isNumber() ? value.decimalValue().toPlainString() : text(value.asText());
    }

    /** An import trims a cell that has no quotes, and some spreadsheets split one at a semicolon or a tab. */
    static boolean needsQuotes(String cell) {
        return cell.indexOf(';') >= 0
                || cell.indexOf('\t') >= 0
                || Spaces.trim(cell).length() != cell.length();
    }
}
