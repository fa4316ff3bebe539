package dev.kindred.recommender.transfer.table.parquet;

import java.io.InputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TStruct;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/** Reads the footer and the pages' headers, with the bounds that Parquet's own reader of them lacks. */
final class Thrift extends TCompactProtocol {
    private static final int MAX_TEXT_BYTES = 4 << 20;
    private static final int MAX_ENTRIES = 100_000;
    private static final int MAX_STRUCTS = 500_000;

    private int structs;

    private Thrift(InputStream bytes) throws TException {
        super(new TIOStreamTransport(bytes), MAX_TEXT_BYTES, MAX_ENTRIES);
    }

    static <T extends TBase<?, ?>> T read(InputStream bytes, T into) {
        try {
            into.read(new Thrift(bytes));
            return into;
        } catch (TException e) {
            throw ParquetLimits.damaged();
        }
    }

    @Override
    public TStruct readStructBegin() throws TException {
        if (++structs > MAX_STRUCTS) {
            throw ParquetFile.footerTooLarge();
        }
        return super.readStructBegin();
    }
}
