package dev.kindred.auth;

import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Call;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Answers the gateway's questions over the event bus, and runs the service's recurring chores. */
final class AuthVerticle extends VerticleBase {

    private final Bus bus;
    private final List<Supplier<Future<Void>>> answers = new ArrayList<>();
    private final List<Runnable> chores = new ArrayList<>();

    AuthVerticle(Bus bus) {
        this.bus = bus;
    }

    <Q, A> void answer(Call<Q, A> call, Function<Q, Future<A>> handler) {
        answers.add(() -> bus.answer(call, handler));
    }

    /** Under both addresses that {@link KeyCalls#ask} chooses from. */
    <Q, A> void answerAboutKeys(Call<Q, A> call, Function<Q, Future<A>> handler) {
        answer(KeyCalls.withFilters(call), handler);
        answer(call, handler);
    }

    /** Runs the work again and again, for as long as this verticle is deployed. */
    void repeat(Duration interval, Supplier<Future<?>> work) {
        chores.add(() -> Recurring.every(vertx, interval, work));
    }

    @Override
    public Future<?> start() {
        chores.forEach(Runnable::run);
        return Future.all(answers.stream().map(Supplier::get).toList());
    }
}
