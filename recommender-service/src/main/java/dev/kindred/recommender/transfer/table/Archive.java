package dev.kindred.recommender.transfer.table;

import dev.kindred.shared.Text;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A zip file: a workbook, or one file that was packed for mailing. */
final class Archive implements Closeable {
    private static final int MAX_ENTRIES = 10_000;
    private static final Pattern CLUTTER = Pattern.compile("__MACOSX/.*|(.*/)?\\.DS_Store|.*/");

    private final ZipFile zip;
    private final long limit;
    private @Nullable Spool unpacked;

    Archive(Path file, long limit) throws IOException {
        this.limit = limit;
        try {
            // Any bytes are valid Latin-1, and the names that matter are ASCII.
            zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
        } catch (ZipException | EOFException e) {
            throw Refusals.damaged("the workbook or zip file is damaged or cut short");
        }
    }

    /** For an archive that itself came compressed. */
    static Archive unpacking(InputStream bytes, long limit) throws IOException {
        Spool spool = new Spool(bytes);
        try (bytes) {
            Archive archive = new Archive(spool.toFile(), limit);
            archive.unpacked = spool;
            return archive;
        } catch (IOException | RuntimeException e) {
            spool.close();
            throw e;
        }
    }

    boolean has(String name) {
        return zip.getEntry(name) != null;
    }

    InputStream open(String name) throws IOException {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
            throw Refusals.damaged("the workbook is damaged: it lacks " + Text.quote(name));
        }
        // ZipFile does not compare checksums itself.
        CheckedInputStream checked = new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException("wrong checksum");
                }
                return count;
            }
        };
        return new Bounded(checked, limit);
    }

    InputStream openOnlyFile() throws IOException {
        if (has("content.xml") || has("xl/workbook.bin")) {
            throw Refusals.unsupported("an OpenDocument or binary workbook");
        }
        List<String> names = names();
        if (names.size() != 1) {
            throw Refusals.unsupported("a zip archive that does not hold exactly one file");
        }
        return open(names.get(0));
    }

    private List<String> names() {
        try {
            return zip.stream()
                    .limit(MAX_ENTRIES)
                    .map(ZipEntry::getName)
                    .filter(CLUTTER.asMatchPredicate().negate())
                    .toList();
        } catch (IllegalArgumentException e) {
            throw Refusals.damaged("the zip file's list of names is damaged");
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
        if (unpacked != null) {
            unpacked.close();
        }
    }
}
