package dev.kindred.recommender.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.VisitorIds;
import dev.kindred.shared.startup.Sql;
import io.vertx.sqlclient.Tuple;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * A recommendation id says which list it names, so that serving one needs no write. It is base64url of: a format byte, the
 * second of issue, a random serial, the scenario, how many items came before, three bytes of each item's hash, and an
 * HMAC of all that and the user's id. The user is not in it, so it tells nothing of them, and is good for nobody else.
 *
 * <p>A mail is often opened where its reader is only a visitor. So a mailed id is signed for nobody, and its serial is a mark
 * and a keyed hash of its user, by which it is refused to any other named user. Release 1.1 reads it as a list for nobody.
 */
@Internal
public final class RecommendationIds {

    private static final byte FORMAT = 1;
    private static final int HEAD_BYTES = 1 + Integer.BYTES + Long.BYTES;
    private static final int LIST_BYTES = Integer.BYTES + Short.BYTES;
    private static final int ITEM_BYTES = 3;
    private static final int MAC_BYTES = 11;
    /** A sender's clock may be this far behind ours. */
    private static final Duration SKEW = Duration.ofMinutes(5);
    /** The upper half of a mailed id's serial. */
    private static final int MAILED = 0x4D41494C;

    private static final String HMAC = "HmacSHA256";
    private static final Base64.Encoder TEXT = Base64.getUrlEncoder().withoutPadding();

    /** A list whose id was found to be ours. */
    record Issued(int scenarioId, long serial, Instant time, int offset, byte[] items) {

        /** Whether something that was done at this time can be credited to the list. */
        boolean earnsAt(Instant done, Duration window) {
            return !done.isBefore(time.minus(SKEW))
                    && !done.isAfter(time.plus(window).plusSeconds(1));
        }

        boolean isMailed() {
            return (int) (serial >>> Integer.SIZE) == MAILED;
        }

        /** The list as if it had shown the item where it showed one of the item's twins. */
        Issued knowing(String itemId, List<String> twins) {
            OptionalInt shown = twins.stream()
                    .flatMapToInt(twin -> positionOf(twin).stream())
                    .min();
            if (shown.isEmpty() || positionOf(itemId).isPresent()) {
                return this;
            }
            byte[] renamed = items.clone();
            byte[] item = shortened(new long[] {IdTable.hashOf(itemId)});
            System.arraycopy(item, 0, renamed, (shown.getAsInt() - offset - 1) * ITEM_BYTES, ITEM_BYTES);
            return new Issued(scenarioId, serial, time, offset, renamed);
        }

        /** Counted from 1; empty for an item that the list did not hold. */
        OptionalInt positionOf(String itemId) {
            byte[] wanted = shortened(new long[] {IdTable.hashOf(itemId)});
            for (int at = 0; at < items.length; at += ITEM_BYTES) {
                if (Arrays.equals(items, at, at + ITEM_BYTES, wanted, 0, ITEM_BYTES)) {
                    return OptionalInt.of(offset + at / ITEM_BYTES + 1);
                }
            }
            return OptionalInt.empty();
        }
    }

    private final ThreadLocal<Mac> macs;

    RecommendationIds(String key) {
        SecretKeySpec secret = new SecretKeySpec(key.getBytes(UTF_8), HMAC);
        macs = ThreadLocal.withInitial(() -> newMac(secret));
        // The first use reads the JDK's policy files, which an event loop must not.
        newMac(secret);
    }

    /** Blocks. */
    public static RecommendationIds load(Sql sql) {
        return new RecommendationIds(
                sql.first("SELECT key FROM recommendation_key", Tuple.tuple(), row -> row.getString(0))
                        .await()
                        .orElseThrow());
    }

    /** The part of an id that is the same each time that a cached list is served. */
    public static byte[] contents(int scenarioId, int offset, long[] idHashes) {
        byte[] items = shortened(idHashes);
        return ByteBuffer.allocate(LIST_BYTES + items.length)
                .putInt(scenarioId)
                .putShort((short) offset)
                .put(items)
                .array();
    }

    /** @param userId empty for a list that is for nobody, and so for anybody */
    public String issue(byte[] contents, String userId, long epochMillis) {
        return signed(contents, ThreadLocalRandom.current().nextLong(), userId, epochMillis);
    }

    /** For a list that reaches its user by mail. */
    public String issueMailed(byte[] contents, String userId, long epochMillis) {
        int scenarioId = ByteBuffer.wrap(contents).getInt();
        long serial = mailedSerial(scenarioId, TimeUnit.MILLISECONDS.toSeconds(epochMillis), userId);
        return signed(contents, serial, "", epochMillis);
    }

    private long mailedSerial(int scenarioId, long epochSecond, String userId) {
        byte[] hash = macs.get().doFinal(("mailed " + scenarioId + " " + epochSecond + " " + userId).getBytes(UTF_8));
        return (long) MAILED << Integer.SIZE
                | Integer.toUnsignedLong(ByteBuffer.wrap(hash).getInt());
    }

    private String signed(byte[] contents, long serial, String userId, long epochMillis) {
        ByteBuffer id = ByteBuffer.allocate(HEAD_BYTES + contents.length + MAC_BYTES)
                .put(FORMAT)
                .putInt((int) TimeUnit.MILLISECONDS.toSeconds(epochMillis))
                .putLong(serial)
                .put(contents);
        return TEXT.encodeToString(id.put(mac(id.array(), userId)).array());
    }

    /** Empty unless it was issued here, to one of these users or to nobody. A mailed one is also good for a visitor. */
    Optional<Issued> open(String text, List<String> userIds) {
        byte[] id;
        try {
            id = Base64.getUrlDecoder().decode(text);
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
        int end = id.length - MAC_BYTES;
        if (end < HEAD_BYTES + LIST_BYTES || id[0] != FORMAT) {
            return Optional.empty();
        }
        byte[] given = Arrays.copyOfRange(id, end, id.length);
        if (Stream.concat(userIds.stream(), Stream.of(""))
                .noneMatch(user -> MessageDigest.isEqual(given, mac(id, user)))) {
            return Optional.empty();
        }
        ByteBuffer fields = ByteBuffer.wrap(id).position(1);
        Instant time = Instant.ofEpochSecond(Integer.toUnsignedLong(fields.getInt()));
        long serial = fields.getLong();
        return Optional.of(new Issued(
                        fields.getInt(),
                        serial,
                        time,
                        fields.getShort(),
                        Arrays.copyOfRange(id, HEAD_BYTES + LIST_BYTES, end)))
                .filter(list -> !list.isMailed() || userIds.stream().anyMatch(user -> mayHaveReceived(list, user)));
    }

    private boolean mayHaveReceived(Issued mailed, String userId) {
        return VisitorIds.isVisitor(userId)
                || mailed.serial == mailedSerial(mailed.scenarioId, mailed.time.getEpochSecond(), userId);
    }

    /** The length keeps the end of a list apart from the start of a user's id. */
    private byte[] mac(byte[] id, String userId) {
        Mac mac = macs.get();
        mac.update((byte) (id.length >> Byte.SIZE));
        mac.update((byte) id.length);
        mac.update(id, 0, id.length - MAC_BYTES);
        return Arrays.copyOf(mac.doFinal(userId.getBytes(UTF_8)), MAC_BYTES);
    }

    private static byte[] shortened(long[] hashes) {
        byte[] bytes = new byte[ITEM_BYTES * hashes.length];
        for (int at = 0; at < bytes.length; at++) {
            bytes[at] = (byte) (hashes[at / ITEM_BYTES] >>> (Byte.SIZE * (at % ITEM_BYTES)));
        }
        return bytes;
    }

    private static Mac newMac(SecretKeySpec secret) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(secret);
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
