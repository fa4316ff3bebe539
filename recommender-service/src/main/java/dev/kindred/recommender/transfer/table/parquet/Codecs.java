package dev.kindred.recommender.transfer.table.parquet;

import dev.kindred.recommender.transfer.table.Refusals;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.format.CompressionCodec;

/** Unpacks pages, never beyond the size that they declare. */
final class Codecs {
    private final Decompressor snappy = new SnappyDecompressor();
    private final Decompressor zstd = new ZstdDecompressor();
    private final Decompressor lz4 = new Lz4Decompressor();

    ByteBuffer unpack(CompressionCodec codec, ByteBuffer packed, int size) throws IOException {
        if (size == 0) {
            return ByteBuffer.allocate(0);
        }
        ByteBuffer bytes = switch (codec) {
            case UNCOMPRESSED -> packed.slice();
            case SNAPPY -> unpack(snappy, packed, size);
            case ZSTD -> unpack(zstd, packed, size);
            case LZ4_RAW -> unpack(lz4, packed, size);
            case GZIP -> gunzip(packed, size);
            default ->
                throw Refusals.unsupported(
                        "Parquet compressed with " + codec + ", not Snappy, Zstandard, gzip or raw LZ4");
        };
        ParquetLimits.require(bytes.remaining() == size);
        return bytes;
    }

    private static ByteBuffer unpack(Decompressor codec, ByteBuffer packed, int size) {
        ByteBuffer bytes = ByteBuffer.allocate(size);
        codec.decompress(packed, bytes);
        return bytes.flip();
    }

    private static ByteBuffer gunzip(ByteBuffer packed, int size) throws IOException {
        try (InputStream bytes = new GZIPInputStream(ByteBufferInputStream.wrap(packed))) {
            byte[] page = new byte[size];
            return ByteBuffer.wrap(page, 0, bytes.readNBytes(page, 0, size));
        }
    }
}
