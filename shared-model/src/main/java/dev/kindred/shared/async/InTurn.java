package dev.kindred.shared.async;

import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/** Runs steps one after the other, until one fails. A chain of futures as long as a batch would overflow the stack. */
@Internal
public final class InTurn {
    private InTurn() {}

    public static <T> Future<Void> run(List<T> all, Function<T, Future<?>> step) {
        Promise<Void> done = Promise.promise();
        proceed(all.iterator(), step, done);
        return done.future();
    }

    public static <T, R> Future<List<R>> map(List<T> all, Function<T, Future<R>> step) {
        List<R> results = new ArrayList<>();
        return run(all, entry -> step.apply(entry).map(results::add)).map(results);
    }

    private static <T> void proceed(Iterator<T> rest, Function<T, Future<?>> step, Promise<Void> done) {
        while (rest.hasNext()) {
            T entry = rest.next();
            Future<Object> taken =
                    Future.succeededFuture().compose(begun -> step.apply(entry).mapEmpty());
            if (!taken.succeeded()) {
                taken.onComplete(finished -> proceed(rest, step, done), done::fail);
                return;
            }
        }
        done.complete();
    }
}
