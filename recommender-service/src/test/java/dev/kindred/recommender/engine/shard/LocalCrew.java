package dev.kindred.recommender.engine.shard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** A crew of threads, which pass each other nothing but bytes. */
public final class LocalCrew implements Crew.Line {
    public interface Work<T> {
        T doAs(Crew member) throws Exception;
    }

    private final Crew[] members;

    private LocalCrew(int size) {
        members = new Crew[size];
        Arrays.setAll(members, member -> new Crew(size, member, this));
    }

    /** Each member's result. The first failure ends all. */
    public static <T> List<T> run(int size, Work<T> work) throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            CompletionService<T> done = new ExecutorCompletionService<>(threads);
            List<Future<T>> futures = Arrays.stream(new LocalCrew(size).members)
                    .map(member -> done.submit(() -> work.doAs(member)))
                    .toList();
            for (int left = size; left > 0; left--) {
                done.take().get();
            }
            List<T> results = new ArrayList<>();
            for (Future<T> future : futures) {
                results.add(future.get());
            }
            return results;
        } finally {
            threads.shutdownNow();
        }
    }

    @Override
    public byte[] call(int member, int desk, byte[] question) {
        return members[member].receive(desk, question);
    }

    @Override
    public void check() {}
}
