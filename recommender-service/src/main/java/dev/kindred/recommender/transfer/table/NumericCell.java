package dev.kindred.recommender.transfer.table;

import com.fasterxml.jackson.databind.node.TextNode;

/** The text of a cell that a workbook stores as a number. Its decimal mark is a point, whatever the author's is. */
public final class NumericCell extends TextNode {
    private static final long serialVersionUID = 1;

    NumericCell(String text) {
        super(text);
    }
}
