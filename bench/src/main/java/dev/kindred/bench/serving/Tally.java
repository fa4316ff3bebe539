package dev.kindred.bench.serving;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** What a storefront has had acknowledged, to hold its reports against. */
final class Tally {
    /** @param field of the totals in the scenario's report */
    private record Total(String scenario, String field) {}

    private final Map<Total, LongAdder> totals = new ConcurrentHashMap<>();
    private final Set<String> inExperiment = ConcurrentHashMap.newKeySet();
    private final Set<String> buyers = ConcurrentHashMap.newKeySet();

    void add(String scenario, String field, int count) {
        totals.computeIfAbsent(new Total(scenario, field), first -> new LongAdder())
                .add(count);
    }

    void sawExperiment(String user) {
        inExperiment.add(user);
    }

    void bought(String user) {
        buyers.add(user);
    }

    /** Empty if the reports and the experiment are exact. */
    List<String> differences(Target kindred, String experiment) throws IOException, InterruptedException {
        List<String> differences = new ArrayList<>();
        for (Map.Entry<Total, LongAdder> sent : totals.entrySet()) {
            Total total = sent.getKey();
            JsonNode report = Json.readForeign(kindred.get("/scenarios/" + total.scenario() + "/report"));
            compare(
                    total.scenario() + " " + total.field(),
                    sent.getValue().sum(),
                    report.path("totals").path(total.field()).asLong(),
                    differences);
        }
        JsonNode variants =
                Json.readForeign(kindred.get("/experiments/" + experiment)).path("results");
        compare("the experiment's users", inExperiment.size(), sum(variants, "users"), differences);
        compare("the experiment's buyers", buyers.size(), sum(variants, "conversions"), differences);
        return differences;
    }

    private static long sum(JsonNode variants, String field) {
        long sum = 0;
        for (JsonNode variant : variants) {
            sum += variant.path(field).asLong();
        }
        return sum;
    }

    private static void compare(String what, long sent, long reported, List<String> differences) {
        if (sent != reported) {
            differences.add(what + ": " + sent + " sent, " + reported + " reported");
        }
    }
}
