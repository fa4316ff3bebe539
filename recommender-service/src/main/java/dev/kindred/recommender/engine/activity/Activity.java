package dev.kindred.recommender.engine.activity;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Form;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What users have taken lately, as of the present. Immutable: events since the build make a new one. */
@Internal
public final class Activity {
    /** The paces at which first visits are counted. They are too few for a faster one. */
    public static final List<HalfLife> FIRST_VISIT_SPANS = List.of(HalfLife.MONTH, HalfLife.YEAR);

    /** What all users' counts add to those of first visits: just enough to order the items that no newcomer took. */
    private static final float TIE_BREAK = 1e-3f;

    private final Present present;

    /** Those later than the present. They count in full, and start to fade only once it has passed them. */
    private final TimedInteractions ahead;

    private final List<FadedCounts> counts;
    private final List<FadedCounts> ofFirstVisits;
    private final Optional<HalfLife> interestSpan;
    private final int[] firstTaken;
    private final Int2IntMap firstTakenSince;

    private Activity(
            Present present,
            TimedInteractions ahead,
            List<FadedCounts> counts,
            List<FadedCounts> ofFirstVisits,
            Optional<HalfLife> interestSpan,
            int[] firstTaken,
            Int2IntMap firstTakenSince) {
        this.present = present;
        this.ahead = ahead;
        this.counts = counts;
        this.ofFirstVisits = ofFirstVisits;
        this.interestSpan = interestSpan;
        this.firstTaken = firstTaken;
        this.firstTakenSince = firstTakenSince;
    }

    public static Activity of(Timelines timelines, int itemCount) {
        return of(Crew.alone(), timelines, itemCount, InterestSpan.of(TimedInteractions.all(timelines), itemCount));
    }

    /** For much the same data, in which interest moves on at the same pace. */
    public Activity recounted(Timelines timelines, int itemCount) {
        return of(Crew.alone(), timelines, itemCount, interestSpan);
    }

    /** @param timelines of this member's users. Each member counts some of the items, and all get all counts */
    public static Activity of(Crew crew, Timelines timelines, int itemCount, Optional<HalfLife> interestSpan) {
        TimedInteractions interactions = TimedInteractions.of(timelines);
        Present present = Present.of(
                crew, interactions, crew.number(timelines.userCount()).from(crew.self()));
        interactions = interactions.dealt(crew);
        List<FadedCounts> counts = new ArrayList<>();
        for (HalfLife halfLife : HalfLife.ALL) {
            counts.add(count(crew, interactions, halfLife, present, new float[itemCount]));
        }

        TimedInteractions firstVisits =
                TimedInteractions.ofFirstVisits(timelines).dealt(crew);
        List<FadedCounts> ofFirstVisits = new ArrayList<>();
        for (HalfLife span : FIRST_VISIT_SPANS) {
            float[] start = new float[itemCount];
            for (int item = crew.self(); item < itemCount; item += crew.size()) {
                start[item] = TIE_BREAK * counts.get(span.index()).score(item);
            }
            ofFirstVisits.add(count(crew, firstVisits, span, present, start));
        }

        TimedInteractions ahead = crew.fold(
                TimedInteractions.FORM,
                TimedInteractions.after(present.minute(), List.of(interactions)),
                (left, right) -> TimedInteractions.after(present.minute(), List.of(left, right)));
        ahead.sort();
        int[] firsts = crew.relay(
                Form.INTS,
                IntStream.range(0, itemCount).map(item -> Timeline.UNDATED).toArray(),
                before -> firstEvents(timelines, before));
        return new Activity(present, ahead, counts, ofFirstVisits, interestSpan, firsts, new Int2IntOpenHashMap());
    }

    private static FadedCounts count(
            Crew crew, TimedInteractions interactions, HalfLife halfLife, Present present, float[] faded) {
        for (int i = 0; i < interactions.size(); i++) {
            faded[interactions.item(i)] += halfLife.fade(interactions.minute(i), present.minute());
        }
        return new FadedCounts(crew.merge(faded));
    }

    /** Timed interactions will not do, as they hold only each user's latest. An event without a time is older than any. */
    private static int[] firstEvents(Timelines timelines, int[] firsts) {
        for (int row = 0; row < timelines.rowCount(); row++) {
            Timeline timeline = timelines.row(row);
            for (int entry = timeline.from(); entry < timeline.to(); entry++) {
                int item = timeline.items()[entry];
                int minute = Math.max(Timeline.UNDATED + 1, timeline.minutes()[entry]);
                firsts[item] = firsts[item] == Timeline.UNDATED ? minute : Math.min(firsts[item], minute);
            }
        }
        return firsts;
    }

    public Activity plus(TimedInteractions interactions) {
        interactions.sort();
        Present later = present.plus(interactions);
        List<FadedCounts> more = HalfLife.ALL.stream()
                .map(halfLife -> counts(halfLife).plus(ahead, interactions, halfLife, now(), later.minute()))
                .toList();
        Int2IntMap firsts = new Int2IntOpenHashMap(firstTakenSince);
        for (int i = 0; i < interactions.size(); i++) {
            firsts.putIfAbsent(interactions.item(i), interactions.minute(i));
        }
        return new Activity(
                later,
                TimedInteractions.after(later.minute(), List.of(ahead, interactions)),
                more,
                ofFirstVisits,
                interestSpan,
                firstTaken,
                firsts);
    }

    /** In minutes, or {@link Timeline#UNDATED} for data without times. */
    public int now() {
        return present.minute();
    }

    public boolean isDated() {
        return now() != Timeline.UNDATED;
    }

    public FadedCounts counts(HalfLife halfLife) {
        return counts.get(halfLife.index());
    }

    /** What users took in their first visit, as of the build, for one of {@link #FIRST_VISIT_SPANS}. */
    public FadedCounts ofFirstVisits(HalfLife halfLife) {
        return ofFirstVisits.get(FIRST_VISIT_SPANS.indexOf(halfLife));
    }

    /** Whether it is near the top of what is taken these weeks, and by more than one person. */
    public boolean isTrending(int item) {
        return counts(HalfLife.WEEK).isAmongTheLeaders(item);
    }

    /** The half-life under which counts foretell what users take next best; empty if counts for all time do as well. */
    public Optional<HalfLife> interestSpan() {
        return interestSpan;
    }

    /** The pace at which interest moves on in this data, and a month at the slowest. */
    public HalfLife lately() {
        return interestSpan.filter(span -> span != HalfLife.YEAR).orElse(HalfLife.MONTH);
    }

    /** In minutes, or {@link Timeline#UNDATED}. */
    public int firstTaken(int item) {
        return item < firstTaken.length && firstTaken[item] != Timeline.UNDATED
                ? firstTaken[item]
                : firstTakenSince.getOrDefault(item, Timeline.UNDATED);
    }

    /** Writes the build's part. */
    public void writeTo(BinaryWriter out) throws IOException {
        present.writeTo(out);
        ahead.writeTo(out);
        for (FadedCounts faded :
                Stream.concat(counts.stream(), ofFirstVisits.stream()).toList()) {
            faded.writeTo(out);
        }
        out.writeText(interestSpan.map(HalfLife::name).orElse(""));
        out.writeInts(firstTaken);
    }

    public static Activity readFrom(BinaryReader in) throws IOException {
        Present present = Present.readFrom(in);
        TimedInteractions ahead = TimedInteractions.readFrom(in);
        List<FadedCounts> counts = new ArrayList<>();
        while (counts.size() < HalfLife.ALL.size() + FIRST_VISIT_SPANS.size()) {
            counts.add(new FadedCounts(in.readFloats()));
        }
        Optional<HalfLife> span =
                Optional.of(in.readText()).filter(name -> !name.isEmpty()).map(HalfLife::valueOf);
        return new Activity(
                present,
                ahead,
                counts.subList(0, HalfLife.ALL.size()),
                counts.subList(HalfLife.ALL.size(), counts.size()),
                span,
                in.readInts(),
                new Int2IntOpenHashMap());
    }
}
