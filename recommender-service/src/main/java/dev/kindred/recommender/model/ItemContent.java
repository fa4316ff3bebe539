package dev.kindred.recommender.model;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeRole;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.text.Description;
import dev.kindred.recommender.engine.text.Terms;
import dev.kindred.shared.Internal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The parts of an item that ranking reads, picked out by the attributes' roles. An edit that leaves them equal, such as
 * a new price, changes no score.
 *
 * @param published epoch milliseconds, or {@link History#UNDATED}
 */
@Internal
public record ItemContent(String title, List<String> texts, List<String> labels, JsonNode vector, long published) {
    /** The group of an item that has none. */
    public static final long NO_GROUP = 0;

    /** Seconds would be beyond the year 5000, so such a number is milliseconds. */
    private static final long MILLIS_FROM = 100_000_000_000L;

    /** Smaller numbers are years or ids rather than times. */
    private static final long SECONDS_FROM = 100_000_000;

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd[['T'][ ]HH:mm[:ss][ ][XXX][X]['UTC']]", Locale.ROOT);
    private static final Pattern DIGITS = Pattern.compile("\\d{1,18}");
    private static final Pattern FRACTION = Pattern.compile("\\.\\d+");

    public static ItemContent of(Item item, AttributeSettings roles) {
        List<String> texts = values(item, roles, AttributeRole.TEXT)
                .flatMap(value -> value.isArray() ? value.valueStream() : Stream.of(value))
                .filter(JsonNode::isTextual)
                .map(JsonNode::asText)
                .toList();
        return new ItemContent(
                requireNonNullElse(item.title(), ""),
                texts,
                Stream.concat(item.genres().stream(), item.tags().stream()).toList(),
                values(item, roles, AttributeRole.VECTOR).findFirst().orElse(MissingNode.getInstance()),
                values(item, roles, AttributeRole.PUBLISHED)
                        .findFirst()
                        .map(ItemContent::millis)
                        .orElse(History.UNDATED));
    }

    /** A hash that every instance agrees on, and that no item's id has: cursors carry both. */
    public static long groupOf(Item item, AttributeSettings roles) {
        return values(item, roles, AttributeRole.GROUP)
                .filter(value -> value.isValueNode() && !value.asText().isBlank())
                .findFirst()
                .map(value -> IdTable.hashOf("\0" + value.asText()))
                .orElse(NO_GROUP);
    }

    private static Stream<JsonNode> values(Item item, AttributeSettings roles, AttributeRole role) {
        return item.attributes().isEmpty()
                ? Stream.empty()
                : roles.named(role).stream()
                        .filter(item.attributes()::hasNonNull)
                        .map(item.attributes()::get);
    }

    private static long millis(JsonNode value) {
        if (value.isNumber() || DIGITS.matcher(value.asText()).matches()) {
            long number = value.isTextual() || value.canConvertToLong() ? value.asLong() : 0;
            return number >= MILLIS_FROM ? number : number >= SECONDS_FROM ? number * 1000 : History.UNDATED;
        }
        try {
            TemporalAccessor time =
                    TIME.parse(FRACTION.matcher(value.asText().strip()).replaceFirst(""));
            return LocalDate.from(time)
                    .atTime(requireNonNullElse(time.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT))
                    .toInstant(requireNonNullElse(time.query(TemporalQueries.offset()), ZoneOffset.UTC))
                    .toEpochMilli();
        } catch (DateTimeException | ArithmeticException e) {
            return History.UNDATED;
        }
    }

    /** What /latest sorts by. */
    public long dateOr(Instant created) {
        return published == History.UNDATED ? created.toEpochMilli() : published;
    }

    public Description describe() {
        boolean numbers = vector.isArray() && vector.valueStream().allMatch(JsonNode::isNumber);
        return Description.of(
                Terms.of(title, texts, labels),
                numbers ? vector.valueStream().mapToDouble(JsonNode::asDouble).toArray() : new double[0],
                published);
    }
}
