package dev.kindred.recommender.transfer.table;

import dev.kindred.shared.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first bytes by which binary formats are known. */
enum Signature {
    GZIP("1f8b", "compressed twice"),
    ZIP("504b0304", "a zip file inside an archive"),
    EMPTY_ZIP("504b0506", "an empty zip file"),
    OFFICE("d0cf11e0", "an old Excel workbook (.xls), or one with a password"),
    PDF("255044462d", "a PDF"),
    PARQUET("5041523115", "Parquet"),
    SQLITE("53514c69746520666f726d6174203300", "an SQLite database"),
    BZIP2("425a6839314159", "compressed with bzip2"),
    XZ("fd377a585a00", "compressed with xz"),
    ZSTD("28b52ffd", "compressed with Zstandard"),
    SEVEN_ZIP("377abcaf271c", "a 7z archive"),
    PNG("89504e47", "an image"),
    JPEG("ffd8ff", "an image");

    static final int LENGTH = 16;

    private final String hex;
    private final String description;

    Signature(String hex, String description) {
        this.hex = hex;
        this.description = description;
    }

    static @Nullable Signature of(InputStream stream) throws IOException {
        try (stream) {
            String start = HexFormat.of().formatHex(stream.readNBytes(LENGTH));
            return Stream.of(values())
                    .filter(signature -> start.startsWith(signature.hex))
                    .findFirst()
                    .orElse(null);
        }
    }

    static boolean startsWith(byte[] bytes, byte[] prefix) {
        return bytes.length >= prefix.length && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
    }

    Problem refusal() {
        return Refusals.unsupported(description);
    }
}
