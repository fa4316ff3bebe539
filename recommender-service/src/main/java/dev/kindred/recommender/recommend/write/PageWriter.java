package dev.kindred.recommender.recommend.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.Signal;
import dev.kindred.recommender.engine.Strategy;
import dev.kindred.recommender.model.Card;
import dev.kindred.recommender.model.ItemJson;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import io.vertx.core.buffer.Buffer;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The last stage: writes a page as JSON. Items are copied from their cards, which are JSON already. */
@Internal
public final class PageWriter {
    private static final long MILLIONTHS = 1_000_000;
    private static final int BYTES_PER_RESULT = 448;
    private static final byte[] SCORE = bytes(",\"score\":");
    private static final List<Signal> ORDER = List.of(Signal.COLLABORATIVE, Signal.CONTENT, Signal.POPULARITY);
    private static final byte[][] SIGNALS = {
        bytes(",\"signals\":{\"collaborative\":"), bytes(",\"content\":"), bytes(",\"popularity\":")
    };
    /** For each signal, the JSON of its sentences, of which there are a few dozen. */
    private static final List<Map<String, byte[]>> REASONS = Stream.<Map<String, byte[]>>generate(
                    ConcurrentHashMap::new)
            .limit(SIGNALS.length)
            .toList();

    private static final byte[] SUPPORT = bytes(",\"support\":");
    private static final byte[] ATTRIBUTES = bytes(",\"attributes\":");
    private static final byte[] MATCH = bytes(",\"match\":");
    private static final byte[] RULES = bytes(",\"rules\":");
    private static final byte[] NO_RULES = bytes("[]");

    private byte[] json;
    private int length;

    private PageWriter(int results) {
        json = new byte[(results + 1) * BYTES_PER_RESULT];
    }

    public static WrittenList write(ExplainedPage page) {
        Inputs inputs = page.inputs();
        Query query = inputs.query();
        ShownAttributes shown = ShownAttributes.of(inputs);
        shown.names().ifPresent(page.footprint()::display);
        PageWriter out = new PageWriter(page.entries().size());
        out.put(bytes(head(page, shown)));
        int itemsStart = out.length;
        Function<ItemJson, byte[]> attributes = shown.selection();
        Iterator<SearchSummary.Match> matches =
                page.search().map(SearchSummary::matches).orElse(List.of()).iterator();
        for (ExplainedPage.Entry entry : page.entries()) {
            out.separate(itemsStart);
            out.result(entry);
            if (shown.names().isPresent()) {
                out.put(ATTRIBUTES);
                out.put(attributes.apply(entry.json()));
            }
            if (matches.hasNext()) {
                out.put(MATCH);
                out.put(Json.write(matches.next()));
            }
            if (!query.scenario().isPlain()) {
                out.rules(entry.rules());
            }
            out.put('}');
        }
        out.put(']');
        out.put('}');
        Buffer json = Buffer.buffer(out.length).appendBytes(out.json, 0, out.length);
        long[] idHashes = query.scenario().isStored()
                ? page.entries().stream().mapToLong(ExplainedPage.Entry::idHash).toArray()
                : LongArrays.EMPTY_ARRAY;
        return new WrittenList(json, itemsStart, inputs.degraded(), page.footprint(), idHashes);
    }

    private static String head(ExplainedPage page, ShownAttributes shown) {
        Inputs inputs = page.inputs();
        String search = page.search().map(SearchSummary::fields).orElse("");
        String roles = shown.roles()
                .map(names -> "\"roles\":" + Json.writeString(names) + ",")
                .orElse("");
        if (inputs.query().search().purpose() == Search.Purpose.SUGGESTIONS) {
            return "{" + search + roles + "\"items\":[";
        }
        return "{"
                + inputs.assignment()
                        .map(given -> "\"variant\":" + quoted(given.variant().name()) + ",")
                        .orElse("")
                + (mayBeEmpty(inputs) ? "\"fill\":false," : "")
                + roles + search
                + "\"user_id\":" + quoted(inputs.query().userId())
                + ",\"strategy\":\"" + (page.strategy() == Strategy.HYBRID ? "hybrid" : "popular")
                + "\",\"model_version\":\"" + page.footprint().modelVersion()
                + "\",\"degraded\":" + inputs.degraded()
                + ",\"next_cursor\":" + quoted(page.nextCursor())
                + ",\"items\":[";
    }

    /** A row needs to know, to tell an empty list that is meant from one that deserves a message. */
    private static boolean mayBeEmpty(Inputs inputs) {
        return !inputs.query().scenario().isPlain()
                && inputs.rules().restrictions().demands().contains(Rules.Demand.SUPPORT);
    }

    private void result(ExplainedPage.Entry result) {
        Card card = result.card();
        put(card.json(), card.start(), card.genresEnd());
        scores(result.scored());
        Signal signal = result.scored().signal();
        put(REASONS.get(ORDER.indexOf(signal)).computeIfAbsent(result.reason(), text -> reason(signal, text)));
        int sourcesStart = length;
        for (Card source : result.because()) {
            separate(sourcesStart);
            put(source.json(), source.start(), source.titleEnd());
            put('}');
        }
        put(']');
        if (result.support() > 0) {
            put(SUPPORT);
            digits(result.support());
        }
        put('}');
    }

    private void rules(List<String> rules) {
        put(RULES);
        put(rules.isEmpty() ? NO_RULES : Json.write(rules));
    }

    /** The largest signal absorbs the rounding, so that the written signals add up to the written score exactly. */
    private void scores(Scored scored) {
        long score = Math.round(scored.score() * MILLIONTHS);
        long[] signals = {
            Math.round(scored.collaborative() * MILLIONTHS),
            Math.round(scored.content() * MILLIONTHS),
            Math.round(scored.popularity() * MILLIONTHS)
        };
        signals[ORDER.indexOf(scored.signal())] += score - signals[0] - signals[1] - signals[2];
        put(SCORE);
        decimal(score);
        for (int i = 0; i < signals.length; i++) {
            put(SIGNALS[i]);
            decimal(signals[i]);
        }
    }

    private void decimal(long millionths) {
        if (millionths < 0) {
            put('-');
        }
        long rest = Math.abs(millionths);
        digits(rest / MILLIONTHS);
        put('.');
        rest %= MILLIONTHS;
        do {
            rest *= 10;
            put((char) ('0' + rest / MILLIONTHS));
            rest %= MILLIONTHS;
        } while (rest > 0);
    }

    private void digits(long number) {
        if (number >= 10) {
            digits(number / 10);
        }
        put((char) ('0' + number % 10));
    }

    private void separate(int listStart) {
        if (length > listStart) {
            put(',');
        }
    }

    private void put(char ascii) {
        json = ByteArrays.grow(json, length + 1);
        json[length++] = (byte) ascii;
    }

    private void put(byte[] bytes) {
        put(bytes, 0, bytes.length);
    }

    private void put(byte[] bytes, int from, int to) {
        json = ByteArrays.grow(json, length + to - from);
        System.arraycopy(bytes, from, json, length, to - from);
        length += to - from;
    }

    private static byte[] reason(Signal signal, String text) {
        return bytes("},\"reason\":{\"signal\":" + Json.writeString(signal) + ",\"text\":" + quoted(text)
                + ",\"because\":[");
    }

    private static String quoted(@Nullable String text) {
        return text == null
                ? "null"
                : '"' + String.valueOf(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}
