package dev.kindred.recommender.transfer.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.Problem;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** The texts that a workbook's cells refer to by number, packed as UTF-8. */
final class SharedStrings {
    private static final int MAX_BYTES = 48 << 20;

    private final IntArrayList starts = IntArrayList.of(0);
    private byte[] bytes = new byte[0];

    void read(XmlPart part) {
        while (part.find("si", "sst")) {
            part.limit().startRow(1);
            byte[] text = part.content("si").getBytes(UTF_8);
            int start = starts.topInt();
            if (start + text.length + starts.size() * Integer.BYTES > MAX_BYTES) {
                throw Problem.tooLarge(
                        "the workbook holds more than " + (MAX_BYTES >> 20) + " MiB of distinct text; save it as CSV");
            }
            bytes = ByteArrays.grow(bytes, start + text.length);
            System.arraycopy(text, 0, bytes, start, text.length);
            starts.add(start + text.length);
        }
    }

    String get(int index) {
        if (index < 0 || index >= starts.size() - 1) {
            throw XmlPart.damaged();
        }
        int start = starts.getInt(index);
        return new String(bytes, start, starts.getInt(index + 1) - start, UTF_8);
    }
}
