package dev.kindred.recommender.transfer.table.parquet;

import dev.kindred.recommender.transfer.table.FileSlice;
import dev.kindred.recommender.transfer.table.Refusals;
import dev.kindred.recommender.transfer.table.Table;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;

/**
 * A Parquet file. Apache's library decodes the values and assembles the rows. Its reader of files needs Hadoop and
 * believes every size that a file declares, so the footer and the pages are fetched here, under {@link ParquetLimits}.
 */
@Internal
public final class ParquetFile implements Closeable {
    private static final int MAGIC = 0x31524150;
    private static final int TAIL_BYTES = 2 * Integer.BYTES;

    private final FileChannel file;
    private final long unpackedLimit;
    private final FileMetaData footer;

    private ParquetFile(FileChannel file, long unpackedLimit) throws IOException {
        this.file = file;
        this.unpackedLimit = unpackedLimit;
        footer = readFooter(file);
        if (footer.isSetEncryption_algorithm()) {
            throw Refusals.unsupported("Parquet with encrypted columns");
        }
        if (footer.getSchema().stream().filter(SchemaElement::isSetType).count() > ParquetLimits.COLUMNS) {
            throw Problem.tooLarge("the Parquet file has more than 1,000 columns");
        }
        new ParquetLimits(file.size(), unpackedLimit)
                .requireTotal(footer.getRow_groups().stream()
                        .mapToDouble(ParquetFile::declaredBytes)
                        .sum());
    }

    public static ParquetFile open(Path path, long unpackedLimit) throws IOException {
        FileChannel file = FileChannel.open(path);
        try {
            return new ParquetFile(file, unpackedLimit);
        } catch (IOException e) {
            file.close();
            throw e;
        } catch (RuntimeException e) {
            file.close();
            throw explain(e);
        }
    }

    private static FileMetaData readFooter(FileChannel file) throws IOException {
        long end = file.size() - TAIL_BYTES;
        ParquetLimits.require(end > 0);
        ByteBuffer tail = ByteBuffer.wrap(FileSlice.of(file, end, file.size()).readAllBytes())
                .order(ByteOrder.LITTLE_ENDIAN);
        int length = tail.getInt();
        ParquetLimits.require(tail.getInt() == MAGIC && length > 0 && length < end);
        if (length > ParquetLimits.FOOTER_BYTES) {
            throw footerTooLarge();
        }
        return Thrift.read(FileSlice.of(file, end - length, end), new FileMetaData());
    }

    static Problem footerTooLarge() {
        return Problem.tooLarge("the Parquet file's footer is larger than the limit of "
                + (ParquetLimits.FOOTER_BYTES >> 20) + " MiB or 500,000 entries; write it with fewer row groups");
    }

    private static double declaredBytes(RowGroup group) {
        double bytes = 0;
        for (ColumnChunk chunk : group.getColumns()) {
            long values = chunk.getMeta_data().getNum_values();
            ParquetLimits.require(group.getNum_rows() >= 0 && values >= group.getNum_rows() && !chunk.isSetFile_path());
            bytes += (double) values * ParquetLimits.VALUE_BYTES
                    + Math.max(0, chunk.getMeta_data().getTotal_uncompressed_size());
        }
        return bytes;
    }

    /** The library fails on damage in many ways, and wraps what is thrown inside it. */
    static Problem explain(RuntimeException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Problem refusal) {
                return refusal;
            }
        }
        return ParquetLimits.damaged();
    }

    public Table rows() throws IOException {
        try {
            return new ParquetTable(file, footer, new ParquetLimits(file.size(), unpackedLimit));
        } catch (RuntimeException e) {
            throw explain(e);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
