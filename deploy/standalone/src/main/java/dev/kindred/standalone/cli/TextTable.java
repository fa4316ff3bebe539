package dev.kindred.standalone.cli;

import dev.kindred.shared.Text;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Rows under headings, with each column as wide as its widest cell. No cell can steer the terminal. */
final class TextTable {
    private static final String GAP = "  ";
    private static final String ELLIPSIS = "...";

    record Column(String heading, boolean alignedRight) {}

    private final List<Column> columns;
    private final List<List<String>> rows = new ArrayList<>();

    TextTable(List<Column> columns) {
        this.columns = columns;
        add(columns.stream().map(Column::heading).toList());
    }

    static Column text(String heading) {
        return new Column(heading, false);
    }

    static Column number(String heading) {
        return new Column(heading, true);
    }

    /** The text as it is printed, cut to at most so many characters. */
    static String shorten(String text, int maxWidth) {
        String printed = Text.printable(text);
        return width(printed) <= maxWidth
                ? printed
                : printed.substring(0, printed.offsetByCodePoints(0, maxWidth - ELLIPSIS.length())) + ELLIPSIS;
    }

    void add(List<String> cells) {
        rows.add(cells.stream().map(Text::printable).toList());
    }

    void print(PrintWriter out) {
        int[] widths = IntStream.range(0, columns.size())
                .map(column -> rows.stream()
                        .mapToInt(row -> width(row.get(column)))
                        .max()
                        .orElseThrow())
                .toArray();
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner(GAP);
            for (int column = 0; column < widths.length; column++) {
                String cell = row.get(column);
                String padding = " ".repeat(widths[column] - width(cell));
                line.add(columns.get(column).alignedRight() ? padding + cell : cell + padding);
            }
            out.println(line.toString().stripTrailing());
        }
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
