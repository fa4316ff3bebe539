package dev.kindred.recommender.recommend.query;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.async.InTurn;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** One row on its way through the stages. A row that is refused keeps its place, and the page's other rows go on. */
@Internal
public sealed interface Outcome<T> {

    record Made<T>(T value) implements Outcome<T> {
        @Override
        public T orThrow() {
            return value;
        }
    }

    record Refused<T>(Problem problem) implements Outcome<T> {
        @Override
        public T orThrow() {
            throw problem;
        }
    }

    T orThrow();

    /** Only a {@link Problem} refuses a row. Any other exception is a fault of ours, and fails the page. */
    static <T> Outcome<T> of(Supplier<T> step) {
        try {
            return new Made<>(step.get());
        } catch (Problem problem) {
            return new Refused<>(problem);
        }
    }

    /** Takes each row one step further, in order. */
    static <T, R> List<Outcome<R>> map(List<Outcome<T>> rows, Function<T, R> step) {
        List<Outcome<R>> next = new ArrayList<>(rows.size());
        for (Outcome<T> row : rows) {
            next.add(of(() -> step.apply(row.orThrow())));
        }
        return next;
    }

    /** The same, for a step that may wait. */
    static <T, R> Future<List<Outcome<R>>> compose(List<Outcome<T>> rows, Function<T, Future<R>> step) {
        return InTurn.map(
                rows,
                row -> Future.succeededFuture(row)
                        .compose(begun -> step.apply(row.orThrow()))
                        .<Outcome<R>>map(Made::new)
                        .recover(failure -> failure instanceof Problem problem
                                ? Future.succeededFuture(new Refused<>(problem))
                                : Future.failedFuture(failure)));
    }

    /** Without the rows that were refused. */
    static <T> List<T> made(List<Outcome<T>> rows) {
        List<T> values = new ArrayList<>(rows.size());
        for (Outcome<T> row : rows) {
            if (row instanceof Made<T> made) {
                values.add(made.value());
            }
        }
        return values;
    }
}
