package dev.kindred.recommender.transfer.table.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;

/** Tells, from the sizes that a page's encoded values declare, what the library's decoders will allocate. */
final class DecoderMemory {
    private static final int GROUP = 8;

    private final int values;
    private final LongConsumer charge;

    DecoderMemory(int values, LongConsumer charge) {
        this.values = values;
        this.charge = charge;
    }

    void ofLevels(ByteBuffer levels, int maxLevel) throws IOException {
        ofRuns(ByteBufferInputStream.wrap(levels.duplicate()), BytesUtils.getWidthFromMaxInt(maxLevel));
    }

    void ofValues(ByteBuffer data, Encoding encoding) throws IOException {
        ByteBufferInputStream bytes = ByteBufferInputStream.wrap(data.duplicate());
        if (bytes.available() == 0) {
            return;
        }
        if (encoding.usesDictionary()) {
            ofRuns(bytes, bytes.read());
            return;
        }
        switch (encoding) {
            case PLAIN -> {}
            case RLE -> {
                bytes.skipFully(Integer.BYTES);
                ofRuns(bytes, 1);
            }
            case BYTE_STREAM_SPLIT -> charge.accept(data.remaining());
            case DELTA_BINARY_PACKED, DELTA_LENGTH_BYTE_ARRAY -> ofDeltas(bytes);
            case DELTA_BYTE_ARRAY -> ofPrefixes(ofDeltas(bytes), ByteBufferInputStream.wrap(data.duplicate()));
            default -> throw ParquetLimits.damaged();
        }
    }

    /** A repeated value takes no memory; packed ones are unpacked a whole run at a time. */
    private void ofRuns(ByteBufferInputStream bytes, int bits) throws IOException {
        long longest = 0;
        long seen = 0;
        while (seen < values && bytes.available() > 0) {
            int header = BytesUtils.readUnsignedVarInt(bytes);
            long count = Integer.toUnsignedLong(header) >>> 1;
            boolean packed = (header & 1) == 1;
            longest = Math.max(longest, packed ? count : 0);
            seen += packed ? count * GROUP : count;
            bytes.skipFully(
                    Math.min(bytes.available(), packed ? count * bits : BytesUtils.paddedByteCountFromBits(bits)));
        }
        charge.accept(longest * (GROUP * Integer.BYTES + bits));
    }

    /** Returns the number of values. */
    private long ofDeltas(InputStream bytes) throws IOException {
        long block = unsigned(bytes);
        long miniBlocks = unsigned(bytes);
        long count = unsigned(bytes);
        charge.accept((count + block + miniBlocks) * Long.BYTES);
        return count;
    }

    /** Each text repeats a length of the one before; the lengths of the rests follow. */
    private void ofPrefixes(long count, ByteBufferInputStream bytes) throws IOException {
        DeltaBinaryPackingValuesReader lengths = new DeltaBinaryPackingValuesReader();
        lengths.initFromPage(values, bytes);
        for (long i = 0; i < count; i++) {
            ParquetLimits.require(Integer.toUnsignedLong(lengths.readInteger()) <= ParquetLimits.ROW_BYTES);
        }
        ofDeltas(bytes);
    }

    private static long unsigned(InputStream bytes) throws IOException {
        return Integer.toUnsignedLong(BytesUtils.readUnsignedVarInt(bytes));
    }
}
