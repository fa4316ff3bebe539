package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.learn.Embeddings;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.WeightedRows;
import java.io.IOException;

/**
 * What a build learns for the tuned profile.
 *
 * @param ridge which items predict which
 * @param sequence which items follow which
 * @param content which items resemble which
 * @param approval each item's mean opinion, relative to that of all items
 */
record TunedParts(Graph ridge, Graph sequence, Graph content, Embeddings embeddings, float[] approval) {
    void writeTo(BinaryWriter out) throws IOException {
        ridge.rows().writeTo(out);
        sequence.rows().writeTo(out);
        content.rows().writeTo(out);
        embeddings.writeTo(out);
        out.writeFloats(approval);
    }

    static TunedParts readFrom(BinaryReader in) throws IOException {
        return new TunedParts(
                Graph.of(WeightedRows.readFrom(in)),
                Graph.of(WeightedRows.readFrom(in)),
                Graph.of(WeightedRows.readFrom(in)),
                Embeddings.readFrom(in),
                in.readFloats());
    }
}
