package dev.kindred.recommender.transfer.rows.event;

import static dev.kindred.recommender.transfer.rows.event.EventFields.ITEM;
import static dev.kindred.recommender.transfer.rows.event.EventFields.ORDER;
import static dev.kindred.recommender.transfer.rows.event.EventFields.PRICE;
import static dev.kindred.recommender.transfer.rows.event.EventFields.QUANTITY;
import static dev.kindred.recommender.transfer.rows.event.EventFields.RATING;
import static dev.kindred.recommender.transfer.rows.event.EventFields.TIME;
import static dev.kindred.recommender.transfer.rows.event.EventFields.USER;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.transfer.rows.BadRow;
import dev.kindred.recommender.transfer.rows.EventRow;
import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.recommender.transfer.rows.Row;
import dev.kindred.recommender.transfer.rows.Schema;
import dev.kindred.recommender.transfer.rows.doubt.Choice;
import dev.kindred.recommender.transfer.rows.doubt.Doubt;
import dev.kindred.recommender.transfer.rows.doubt.Preview;
import dev.kindred.recommender.transfer.rows.layout.Layout;
import dev.kindred.recommender.transfer.table.Refusals;
import dev.kindred.shared.Internal;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Files of events: ratings, logs, counts of plays and a till's order lines. Each instance serves one file. */
@Internal
public final class EventSchema implements Schema<EventRow> {
    private static final String ONE_PERSON = "me";

    private final RatingRange scale;
    private final EventTypes types;
    private final EventOptions options;
    private final Instant now;
    private final EventNames names;
    private final RatingConverter ratings;
    private final EventChecks checks;
    private final CellSniffer sniffer;
    private final List<Field> fields;
    private @Nullable Layout file;
    private EventLayout layout = EventLayout.of(List.of());
    private EventRowReader reader;

    public EventSchema(RatingRange scale, EventTypes types, EventOptions options, Instant now) {
        this.scale = scale;
        this.types = types;
        this.options = options;
        this.now = now;
        names = new EventNames(types, options.typesByName());
        ratings = new RatingConverter(scale, options.ratingScale());
        checks = new EventChecks(now);
        sniffer = new CellSniffer(requireNonNullElse(options.ratingScale(), scale), names::isTelling);
        Field user = new Field(USER.name(), options.userId() == null, USER.content(), USER.distances());
        fields = EventFields.ALL.stream()
                .map(field -> field.equals(USER) ? user : field)
                .toList();
        reader = new EventRowReader(layout, options, names, ratings);
    }

    @Override
    public List<Field> fields() {
        return fields;
    }

    @Override
    public List<Field> fieldsFor(List<String> headers) {
        return fields.stream().map(EventLayout.of(headers)::adapt).toList();
    }

    @Override
    public List<String> columnsWithoutHeader(List<String> firstRow, boolean certain) {
        return sniffer.columns(options.userId() == null ? List.of(USER, ITEM) : List.of(ITEM), firstRow, certain);
    }

    /** Where the rows' meaning is known, a column of small numbers or of words such as bought changes nothing. */
    @Override
    public @Nullable Field resembled(Row row, String cell) {
        Field field = sniffer.resembled(row, cell);
        boolean meant = options.type() != null || row.has(ORDER) || row.has(PRICE) || row.has(QUANTITY);
        if (field == null || field.name().equals(TIME.name())) {
            return field;
        }
        return options.type() != null || (meant && field.name().equals(RATING.name())) ? null : field;
    }

    @Override
    public void start(Layout found) {
        file = found;
        layout = EventLayout.of(found.columns().names());
        reader = new EventRowReader(layout, options, names, ratings);
    }

    @Override
    public boolean isOwnExport() {
        return layout.ownExport();
    }

    @Override
    public Doubt refine(Doubt doubt) {
        if (!doubt.subject().equals(USER.name()) || !doubt.code().equals("unknown_columns")) {
            return doubt;
        }
        String onePerson = "If all rows are one person's, name them with " + Refusals.option(USER.name(), ONE_PERSON);
        boolean likely = layout.onePerson() || doubt.guess().isEmpty();
        return new Doubt(
                doubt.code(),
                doubt.subject(),
                doubt.question(),
                layout.onePerson() ? onePerson : doubt.advice() + ". " + onePerson,
                likely ? List.of(new Choice(USER.name(), ONE_PERSON)) : doubt.guess());
    }

    @Override
    public Schema<EventRow> assuming(Choice choice) {
        return choice.option().equals(USER.name())
                ? new EventSchema(
                        scale,
                        types,
                        new EventOptions(options.type(), options.typesByName(), choice.value(), options.ratingScale()),
                        now)
                : this;
    }

    @Override
    public EventRow read(Row row) {
        EventRow read = take(row);
        if (read == null) {
            throw BadRow.of("the row holds no event");
        }
        return read;
    }

    @Override
    public @Nullable EventRow take(Row row) {
        EventRow read = reader.read(row);
        if (read != null) {
            checks.see(read, row);
        }
        return read;
    }

    @Override
    public List<Doubt> doubts() {
        return Stream.concat(names.doubt().stream(), ratings.doubt(requireNonNull(file)).stream())
                .toList();
    }

    @Override
    public List<Preview.UnknownType> unknownTypes() {
        return names.unknown();
    }

    @Override
    public List<String> notes() {
        return Stream.concat(layout.note().stream(), names.note().stream()).toList();
    }
}
