package dev.kindred.auth;

import dev.kindred.shared.Problem;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Call;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the gateway's questions over the event bus, and runs the service's recurring chores. */
final class AuthVerticle extends VerticleBase {
    private static final Logger LOG = LoggerFactory.getLogger(AuthVerticle.class);

    private record Chore(Duration pause, Supplier<Future<?>> work) {}

    private final Bus bus;
    private final List<Supplier<Future<Void>>> answers = new ArrayList<>();
    private final List<Chore> chores = new ArrayList<>();
    private boolean stopped;

    AuthVerticle(Bus bus) {
        this.bus = bus;
    }

    <Q, A> void answer(Call<Q, A> call, Function<Q, Future<A>> handler) {
        answers.add(() -> bus.answer(call, handler));
    }

    /** Runs the work again and again, with this pause after each time. */
    void repeat(Duration pause, Supplier<Future<?>> work) {
        chores.add(new Chore(pause, work));
    }

    @Override
    public Future<?> start() {
        chores.forEach(this::schedule);
        return Future.all(answers.stream().map(Supplier::get).toList());
    }

    @Override
    public Future<?> stop() {
        stopped = true;
        return Future.succeededFuture();
    }

    private void schedule(Chore chore) {
        if (!stopped) {
            vertx.setTimer(chore.pause().toMillis(), timer -> run(chore));
        }
    }

    private void run(Chore chore) {
        Future.succeededFuture().compose(start -> chore.work().get()).onComplete(done -> {
            if (done.failed() && !(done.cause() instanceof Problem || done.cause() instanceof TimeoutException)) {
                LOG.warn("A recurring task failed", done.cause());
            }
            context.runOnContext(back -> schedule(chore));
        });
    }
}
