package dev.kindred.standalone.cli;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Quality;
import dev.kindred.recommender.evaluate.Comparison;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Prints what {@code kindred evaluate} measured. */
record ComparisonTable(Comparison report, PrintWriter out) {

    void print() {
        Counts training = report.training();
        Comparison.Results newItems = report.newItems();
        Comparison.Results nextBasket = report.nextBasket();
        out.printf(
                Locale.ROOT,
                "Trained on %,d interactions of %,d users with %,d items%s",
                training.interactions(),
                training.users(),
                training.items(),
                report.cut() == null ? "" : ", before " + report.cut());
        if (nextBasket == null && newItems != null) {
            print("; tested on %,d users.%n%n", newItems);
            return;
        }
        out.println(".");
        if (newItems != null) {
            print("%nNew items: all that %,d users took afterwards for the first time.%n", newItems);
        }
        if (nextBasket != null) {
            print("%nNext basket: the next visit or order of %,d users, their own items included.%n", nextBasket);
        }
    }

    private void print(String caption, Comparison.Results results) {
        Map<String, Quality> columns = new LinkedHashMap<>();
        columns.put("popular", results.popular());
        columns.put("classic", results.classic());
        columns.put("tuned", results.tuned());
        columns.put("best sellers", results.bestSellers());
        if (results.ownMostBought() != null) {
            columns.put("own most bought", results.ownMostBought());
        }
        out.printf(Locale.ROOT, caption, results.users());
        TextTable table = new TextTable(Stream.concat(
                        Stream.of(TextTable.text("")), columns.keySet().stream().map(TextTable::number))
                .toList());
        table.add(row("Recall@" + report.k(), columns.values(), Quality::recall));
        table.add(row("NDCG@" + report.k(), columns.values(), Quality::ndcg));
        table.add(row("Hit rate", columns.values(), Quality::hitRate));
        table.add(row("Coverage", columns.values(), Quality::coverage));
        table.print(out);
    }

    private static List<String> row(String name, Collection<Quality> columns, ToDoubleFunction<Quality> measure) {
        Stream<String> figures =
                columns.stream().map(quality -> String.format(Locale.ROOT, "%.4f", measure.applyAsDouble(quality)));
        return Stream.concat(Stream.of(name), figures).toList();
    }
}
