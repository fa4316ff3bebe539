package dev.kindred.recommender.transfer.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook, with each cell as the text that a CSV file of it would hold. */
final class SheetTable implements Table {
    private static final JsonNode EMPTY = TextNode.valueOf("");
    private static final int LETTERS = 26;

    private final XmlPart part;
    private final SharedStrings strings;
    private final CellStyles styles;
    private final boolean from1904;
    private long line;

    SheetTable(XmlPart part, SharedStrings strings, CellStyles styles, boolean from1904) {
        this.part = part;
        this.strings = strings;
        this.styles = styles;
        this.from1904 = from1904;
    }

    @Override
    public @Nullable RawRow next() {
        try {
            for (String name = part.nextWithin(""); name != null; name = part.nextWithin("")) {
                part.limit().startRow(line + 1);
                RawRow row = name.equals("row") ? row() : null;
                if (row != null && row.width() > 0) {
                    return row;
                }
            }
            return null;
        } catch (NumberFormatException e) {
            throw XmlPart.damaged();
        }
    }

    private RawRow row() {
        String number = part.attribute("r");
        line = number.isEmpty() ? line + 1 : Integer.parseInt(number);
        part.limit().startRow(line);
        List<JsonNode> cells = new ArrayList<>();
        int chars = 0;
        while (part.find("c", "row")) {
            int column = Math.max(column(part.attribute("r")), cells.size());
            if (column >= RowLimit.COLUMNS) {
                throw part.limit().tooWide();
            }
            cells.addAll(Collections.nCopies(column - cells.size(), EMPTY));
            String type = part.attribute("t");
            String text = cell(type);
            chars += text.length();
            if (chars > RowLimit.ROW_BYTES) {
                throw part.limit().exceeded();
            }
            boolean numeric = type.isEmpty() || type.equals("n");
            cells.add(numeric ? new NumericCell(text) : TextNode.valueOf(Spaces.trim(text)));
        }
        return RawRow.of(line, cells);
    }

    /** From 0, for a reference such as AB12. */
    private static int column(String reference) {
        int column = 0;
        for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A' && column <= RowLimit.COLUMNS; i++) {
            column = column * LETTERS + reference.charAt(i) - 'A' + 1;
        }
        return column - 1;
    }

    private String cell(String type) {
        String style = part.attribute("s");
        String value = part.content("c");
        if (value.isEmpty()) {
            return value;
        }
        return switch (type) {
            case "s" -> strings.get(Integer.parseInt(value.strip()));
            case "b" -> Boolean.toString(value.equals("1") || value.equals("true"));
            case "", "n" -> styles.spell(value.strip(), style.isEmpty() ? 0 : Integer.parseInt(style), from1904);
            default -> value;
        };
    }

    @Override
    public void close() throws IOException {
        part.close();
    }
}
