package dev.kindred.shared.async;

import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A value that is read again and again. A slow read never undoes one that began after it. */
@Internal
public final class NewestRead<T> implements Supplier<T> {
    private final Supplier<Future<T>> source;
    private final AtomicLong readsBegun = new AtomicLong();
    private long newestKept;
    private volatile T value;

    public NewestRead(T first, Supplier<Future<T>> source) {
        this.value = first;
        this.source = source;
    }

    @Override
    public T get() {
        return value;
    }

    public Future<Void> reload() {
        long number = readsBegun.incrementAndGet();
        return source.get().onSuccess(read -> keep(number, read)).mapEmpty();
    }

    /** Changes the value without the source, and outranks every read that has begun. */
    public synchronized void update(UnaryOperator<T> change) {
        keep(readsBegun.incrementAndGet(), change.apply(value));
    }

    private synchronized void keep(long number, T read) {
        if (number > newestKept) {
            newestKept = number;
            value = read;
        }
    }
}
