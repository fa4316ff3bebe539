package dev.kindred.recommender.transfer.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row before its columns have a meaning.
 *
 * @param line where it starts, from 1; in a workbook, the row's number
 * @param keys the names of the cells, in formats where each row has its own
 * @param fault why the row could not be read, if the rows after it still can
 */
public record RawRow(
        long line,
        List<String> keys,
        List<JsonNode> cells,
        @Nullable String fault) {
    static RawRow of(long line, List<JsonNode> cells) {
        return new RawRow(line, List.of(), cells, null);
    }

    static RawRow broken(long line, String fault) {
        return new RawRow(line, List.of(), List.of(), fault);
    }

    public List<String> texts() {
        return cells.stream().map(JsonNode::asText).toList();
    }

    /** The number of cells up to the last one that holds anything. */
    public int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).asText().isEmpty()) {
            width--;
        }
        return width;
    }
}
