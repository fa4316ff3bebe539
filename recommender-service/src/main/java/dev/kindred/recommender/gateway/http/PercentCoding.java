package dev.kindred.recommender.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.Problem;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** Strict percent-decoding. Lenient decoders turn every broken sequence into U+FFFD, and so two ids into one. */
final class PercentCoding {
    private static final int HEX = 16;
    private static final char LAST_ASCII = 0x7f;

    private PercentCoding() {}

    static String decode(String field, String raw, boolean plusIsSpace) {
        if (isPlain(raw)) {
            return raw;
        }
        ByteBuffer bytes = ByteBuffer.allocate(raw.length());
        for (int i = 0; i < raw.length(); i++) {
            char c = raw.charAt(i);
            if (c == '%') {
                bytes.put(escaped(field, raw, i));
                i += 2;
            } else {
                // The HTTP decoder hands over each raw byte as one char.
                bytes.put((byte) (c == '+' && plusIsSpace ? ' ' : c));
            }
        }
        try {
            return UTF_8.newDecoder().decode(bytes.flip()).toString();
        } catch (CharacterCodingException e) {
            throw Problem.invalid(field, "is not percent-encoded UTF-8");
        }
    }

    private static byte escaped(String field, String raw, int percent) {
        int high = percent + 2 < raw.length() ? Character.digit(raw.charAt(percent + 1), HEX) : -1;
        int low = high < 0 ? -1 : Character.digit(raw.charAt(percent + 2), HEX);
        if (low < 0) {
            throw Problem.invalid(field, "has a broken percent escape; write a % sign as %25");
        }
        return (byte) (high * HEX + low);
    }

    private static boolean isPlain(String raw) {
        for (int i = 0; i < raw.length(); i++) {
            char c = raw.charAt(i);
            if (c == '%' || c == '+' || c > LAST_ASCII) {
                return false;
            }
        }
        return true;
    }
}
