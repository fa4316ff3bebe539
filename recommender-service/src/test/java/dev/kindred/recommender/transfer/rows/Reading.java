package dev.kindred.recommender.transfer.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.transfer.table.BlockInput;
import dev.kindred.recommender.transfer.table.Hints;
import dev.kindred.shared.Problem;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a file, given as text or bytes, with options that a test sets one at a time. */
final class Reading {
    static final FeedbackSchema FEEDBACK = new FeedbackSchema(new RatingRange(0.5, 5));

    private final byte[] file;
    private final Map<String, String> columns = new HashMap<>();
    private Hints hints = Hints.NONE;
    private Boolean header;
    private DateSpelling dates;
    private ZoneId zone = ZoneOffset.UTC;
    private DecimalMark mark;
    private String listSeparator = "|";
    private boolean inferTypes = true;
    private boolean skip;
    private Outcome outcome;
    private Understanding understanding;

    private Reading(byte[] file) {
        this.file = file;
    }

    static Reading of(Object file) {
        return new Reading(
                file instanceof byte[] bytes ? bytes : file.toString().getBytes(UTF_8));
    }

    Reading hints(Hints given) {
        hints = given;
        return this;
    }

    Reading header(boolean given) {
        header = given;
        return this;
    }

    Reading column(String field, String name) {
        columns.put(field, name);
        return this;
    }

    Reading dates(String format) {
        dates = DateSpelling.parse(format);
        return this;
    }

    Reading zone(String name) {
        zone = ZoneId.of(name);
        return this;
    }

    Reading mark(DecimalMark given) {
        mark = given;
        return this;
    }

    Reading listSeparator(String given) {
        listSeparator = given;
        return this;
    }

    Reading asText() {
        inferTypes = false;
        return this;
    }

    Reading skipping() {
        skip = true;
        return this;
    }

    <T> List<T> rows(Schema<T> schema) {
        ReadOptions options =
                new ReadOptions(hints, header, columns, dates, zone, mark, listSeparator, inferTypes, skip, false);
        try (RowReader<T> reader = RowReader.open(trickle(), schema, options)) {
            List<T> rows = new ArrayList<>();
            outcome = reader.readAll(rows::add);
            understanding = reader.understanding();
            return rows;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each row as its values joined by spaces. */
    List<String> feedback() {
        return rows(FEEDBACK).stream()
                .map(row -> Stream.of(row.userId(), row.itemId(), row.type().label(), row.rating(), row.timestamp())
                        .filter(Objects::nonNull)
                        .map(Object::toString)
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    List<Item> items() {
        return rows(new ItemSchema()).stream().map(ItemRow::item).toList();
    }

    Outcome outcome() {
        return outcome;
    }

    Understanding understanding() {
        return understanding;
    }

    /** The status, the code, the detail and the causes, as one text. */
    String refusal(Schema<?> schema) {
        try {
            throw new AssertionError("the file was read as " + rows(schema));
        } catch (Problem refusal) {
            return refusal.status() + " " + refusal.code() + ": " + refusal.detail()
                    + refusal.causes().stream()
                            .map(cause -> "\nline " + cause.line() + ": " + cause.detail())
                            .collect(Collectors.joining());
        }
    }

    /** In small pieces of changing size and with nothing "available", as from a network. */
    private InputStream trickle() {
        InputStream whole = new ByteArrayInputStream(file);
        Random sizes = new Random(file.length);
        return new BlockInput() {
            @Override
            protected int readBlock(byte[] into, int offset, int length) throws IOException {
                return whole.read(into, offset, Math.min(length, 1 + sizes.nextInt(1 + file.length / 8)));
            }
        };
    }
}
