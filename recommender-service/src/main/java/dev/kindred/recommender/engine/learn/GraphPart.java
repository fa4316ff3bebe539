package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.WeightedRows;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** What a {@link GraphJob} computed for a range of items. */
public record GraphPart(int from, WeightedRows rows) {
    private static final int MAGIC = 0x4B4E4750;
    private static final int FORMAT = 1;

    /** The first item after the range. */
    public int to() {
        return from + rows.rowCount();
    }

    public void writeTo(OutputStream stream) throws IOException {
        BinaryWriter out = new BinaryWriter(stream);
        out.writeHeader(MAGIC, FORMAT);
        out.writeInt(from);
        rows.writeTo(out);
    }

    public static GraphPart readFrom(InputStream stream) throws IOException {
        BinaryReader in = new BinaryReader(stream);
        in.expectHeader(MAGIC, FORMAT, "a part of an item graph");
        return new GraphPart(in.readInt(), WeightedRows.readFrom(in));
    }
}
