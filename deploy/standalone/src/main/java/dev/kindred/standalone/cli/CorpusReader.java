package dev.kindred.standalone.cli;

import dev.kindred.recommender.evaluate.Corpus;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.transfer.rows.FeedbackSchema;
import dev.kindred.recommender.transfer.rows.ItemSchema;
import dev.kindred.recommender.transfer.rows.ReadOptions;
import dev.kindred.recommender.transfer.rows.RowReader;
import dev.kindred.recommender.transfer.rows.Schema;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Values;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Reads what {@code kindred evaluate} measures, from files or from a server's exports, as an import would. */
final class CorpusReader {
    private static final int MAX_LISTED_ROWS = 10;

    private final Corpus corpus;
    private final FeedbackSchema feedbackSchema;
    private final ProgressBar bar;

    private interface Opener {
        InputStream open() throws IOException;
    }

    CorpusReader(RatingRange ratings, ProgressBar bar) {
        corpus = new Corpus(ratings.scale());
        feedbackSchema = new FeedbackSchema(ratings);
        this.bar = bar;
    }

    void readStored(ApiClient api) {
        read("the stored items", export(api, "items"), new ItemSchema(), row -> corpus.addItem(row.item()));
        read("the stored feedback", export(api, "feedback"), feedbackSchema, corpus::addFeedback);
    }

    void readItems(Path file) {
        read(file.toString(), opener(file), new ItemSchema(), row -> corpus.addItem(row.item()));
    }

    void readFeedback(Path file) {
        read(file.toString(), opener(file), feedbackSchema, corpus::addFeedback);
    }

    Corpus.Split splitByTime() {
        return corpus.splitByTime();
    }

    Corpus.Split splitByTest(Path file) {
        read(file.toString(), opener(file), feedbackSchema, corpus::addTest);
        return corpus.splitByTest();
    }

    private static Opener export(ApiClient api, String what) {
        return () -> api.send("GET", "/export/" + what + "?format=csv", BodyPublishers.noBody());
    }

    private static Opener opener(Path file) {
        if (Files.isDirectory(file)) {
            throw new CommandFailure(file + " is a folder, not a file");
        }
        return () -> Files.newInputStream(file);
    }

    private <T> void read(String name, Opener source, Schema<T> schema, Consumer<T> sink) {
        try (InputStream bytes = source.open();
                RowReader<T> rows = RowReader.open(bytes, schema, ReadOptions.DEFAULTS)) {
            rows.readAll(row -> {
                sink.accept(row);
                bar.advance(1);
            });
        } catch (IOException e) {
            throw new CommandFailure("cannot read " + name + ": " + Values.reason(e), e);
        } catch (Problem problem) {
            throw new CommandFailure("cannot read " + name + ": " + explain(problem), problem);
        }
    }

    private static String explain(Problem problem) {
        String rows = problem.causes().stream()
                .filter(cause -> cause.line() != null)
                .limit(MAX_LISTED_ROWS)
                .map(cause -> "\n  line " + cause.line() + ": " + Text.printable(cause.detail()))
                .collect(Collectors.joining());
        return (rows.isEmpty() ? Text.printable(problem.detail()) : "it has bad rows" + rows)
                + "\nRatings must be within --rating-scale. A file that needs the options of 'kindred import' can be"
                + " imported with them, and then evaluated as stored data.";
    }
}
