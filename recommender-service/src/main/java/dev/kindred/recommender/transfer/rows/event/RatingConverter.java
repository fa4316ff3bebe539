package dev.kindred.recommender.transfer.rows.event;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.transfer.rows.BadRow;
import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.recommender.transfer.rows.doubt.Choice;
import dev.kindred.recommender.transfer.rows.doubt.Doubt;
import dev.kindred.recommender.transfer.rows.layout.Columns;
import dev.kindred.recommender.transfer.rows.layout.Layout;
import dev.kindred.recommender.transfer.table.Refusals;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Brings a file's ratings onto the server's scale, and learns the file's own where they do not fit. */
final class RatingConverter {
    static final String OPTION = "rating_scale";

    private static final List<Integer> USUAL_TOPS = List.of(1, 5, 10, 20, 100);

    /** Fewer than one in this many off the scale are slips, not another scale. */
    private static final int SLIPS = 50;

    /** A lone 9 speaks for a scale up to 10, but a lone 11 not for one up to 20. */
    private static final double NEAR_TOP = 0.6;

    private static final double PRECISION = 1e6;

    private final RatingRange stored;
    private final @Nullable RatingRange given;
    private final RatingRange ofFile;
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;
    private boolean belowOne;
    private long count;
    private long off;
    private long zeros;

    RatingConverter(RatingRange stored, @Nullable RatingRange given) {
        this.stored = stored;
        this.given = given;
        this.ofFile = requireNonNullElse(given, stored);
    }

    /** Whether 0, which lies below the file's scale, means that there is no rating. */
    boolean isUnrated(double rating, boolean byLayout) {
        return rating == 0 && (given == null ? byLayout : given.min() > 0);
    }

    /** Null if it is off the file's scale. */
    @Nullable
    Double convert(double rating) {
        count++;
        min = Math.min(min, rating);
        max = Math.max(max, rating);
        belowOne = belowOne || (rating > 0 && rating < 1);
        if (rating < ofFile.min() || rating > ofFile.max()) {
            off++;
            zeros += rating == 0 ? 1 : 0;
            return null;
        }
        if (given == null) {
            return rating;
        }
        double share = (rating - given.min()) / (given.max() - given.min());
        double converted = Math.rint((stored.min() + share * (stored.max() - stored.min())) * PRECISION) / PRECISION;
        return Math.max(stored.min(), Math.min(stored.max(), converted));
    }

    BadRow refuse(double rating) {
        String cause = given == null
                ? requireNonNull(stored.fault(rating))
                : "must be from " + span(given.min(), given.max()) + " (" + OPTION + "), not " + plain(rating);
        return BadRow.mendedBy(OPTION, EventFields.RATING, cause);
    }

    Optional<Doubt> doubt(Layout layout) {
        if (off == 0) {
            return Optional.empty();
        }
        String question = "the file's ratings run from " + span(min, max) + ", and the scale is "
                + span(ofFile.min(), ofFile.max());
        String advice = "if the file has a scale of its own, give its ends with " + Refusals.option(OPTION, "MIN,MAX")
                + (zeros > 0 ? ", where a 0 below the scale means unrated and becomes a view" : "");
        boolean slips = off * SLIPS < count && off > zeros;
        double reach = Math.max(max, -min);
        Optional<Integer> top =
                USUAL_TOPS.stream().filter(usual -> usual >= reach).findFirst();
        if (!slips && top.isEmpty() && off > 1 && min >= 0 && layout.columns().positionOf(EventFields.RATING) >= 0) {
            return Optional.of(Doubt.ofRows(
                    OPTION,
                    question,
                    advice + ", and if they are counts, give " + Columns.option(EventFields.QUANTITY, "NAME"),
                    asCounts(layout)));
        }
        Optional<String> scale = off == zeros && ofFile.min() > 0
                ? Optional.of(plain(ofFile.min()) + "," + plain(ofFile.max()))
                : top.filter(usual -> !slips && (off > 1 || reach >= NEAR_TOP * usual))
                        .map(usual -> bottom(usual) + "," + usual);
        // Without a likely scale the rows are simply bad, and this doubt must not count as their remedy.
        return Optional.of(Doubt.ofRows(
                scale.isPresent() ? OPTION : EventFields.RATING.name(),
                question,
                advice,
                scale.map(ends -> new Choice(OPTION, ends)).stream().toList()));
    }

    private int bottom(int top) {
        if (min < 0) {
            return -top;
        }
        return belowOne || top == 1 || top == USUAL_TOPS.get(USUAL_TOPS.size() - 1) ? 0 : 1;
    }

    /** Without a header, naming one column by its position means naming all. */
    private static List<Choice> asCounts(Layout layout) {
        Columns columns = layout.columns();
        int counts = columns.positionOf(EventFields.RATING);
        List<Choice> choices = new ArrayList<>(List.of(Choice.column(EventFields.RATING.name(), "")));
        if (layout.header() != null || layout.dialect().format().isKeyed()) {
            choices.add(columns.choose(EventFields.QUANTITY, counts));
            return choices;
        }
        for (int position = 0; position < columns.names().size(); position++) {
            Field field = position == counts ? EventFields.QUANTITY : columns.fieldAt(position);
            if (field != null) {
                choices.add(Choice.column(field.name(), Integer.toString(position + 1)));
            }
        }
        choices.add(new Choice("header", "false"));
        return choices;
    }

    private static String span(double from, double to) {
        return plain(from) + " to " + plain(to);
    }

    private static String plain(double number) {
        String text = Double.toString(number);
        return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }
}
