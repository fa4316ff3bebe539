package dev.kindred.recommender.transfer.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells an encoding from bytes. */
final class Encodings {
    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final List<Charset> MARKED =
            List.of(UTF_8, UTF_32LE, UTF_32BE, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE);
    private static final int UNMARKED_BYTES = 16;
    private static final int FOREIGN_RUN = 3;

    /** What Windows-1252 makes of the first byte of a kana in Shift JIS, whose second byte may look like ASCII. */
    private static final String KANA_LEADS = "\u201A\u0192";

    private static final int KANA_SHARE = 3;

    /** Windows-1252 spells a valid UTF-8 character now and then, by chance. More often means a mixed file. */
    private static final int FAULTS_PER_CHANCE_MATCH = 10;

    private Encodings() {}

    /** The encoding that a byte-order mark declares. */
    static @Nullable Charset marked(byte[] start) {
        return MARKED.stream()
                .filter(charset -> Signature.startsWith(start, mark(charset)))
                .findFirst()
                .orElse(null);
    }

    static byte[] mark(Charset charset) {
        return "\uFEFF".getBytes(charset);
    }

    /** UTF-16 without a mark, which shows in the zero beside each Latin letter. */
    static @Nullable Charset unmarkedUtf16(byte[] start) {
        int[] zeros = new int[2];
        int length = Math.min(start.length, UNMARKED_BYTES);
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }
        if (zeros[0] + zeros[1] <= length / 4 || Math.min(zeros[0], zeros[1]) > 0) {
            return null;
        }
        return zeros[0] == 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }

    /**
     * Windows-1252 for bytes that are not UTF-8 and read as a Western language. Otherwise UTF-8, under which the rows
     * of another code page are refused rather than garbled.
     */
    static Charset guess(byte[] window, boolean whole) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer bytes = ByteBuffer.wrap(window);
        CharBuffer chars = CharBuffer.allocate(window.length);
        int faults = 0;
        while (decoder.decode(bytes, chars, whole).isError()) {
            bytes.get();
            faults++;
        }
        long valid = chars.flip().chars().filter(c -> c > Byte.MAX_VALUE).count();
        return faults > valid * FAULTS_PER_CHANCE_MATCH && isWestern(window) ? WINDOWS_1252 : UTF_8;
    }

    /** Accented letters stand among plain ones, whereas other scripts make whole words of high bytes. */
    private static boolean isWestern(byte[] window) {
        int high = 0;
        int inRuns = 0;
        int run = 0;
        for (byte b : window) {
            run = b < 0 ? run + 1 : 0;
            high += b < 0 ? 1 : 0;
            if (run >= FOREIGN_RUN) {
                inRuns += run == FOREIGN_RUN ? run : 1;
            }
        }
        String text = new String(window, WINDOWS_1252);
        long rare = text.chars().filter(c -> KANA_LEADS.indexOf(c) >= 0).count();
        return 2 * inRuns <= high && KANA_SHARE * rare <= high && text.indexOf('\uFFFD') < 0;
    }
}
