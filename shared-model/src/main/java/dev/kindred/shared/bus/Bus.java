package dev.kindred.shared.bus;

import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.DeliveryOptions;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.eventbus.Message;
import java.util.List;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Typed questions and answers over the event bus. They travel as JSON in one process as in a cluster, so that a
 * release may add a nullable field and still talk to the one before it.
 */
public final class Bus {
    private static final Logger LOG = LoggerFactory.getLogger(Bus.class);
    private static final String VERSION_HEADER = "version";
    private static final String VERSION = "1";
    private static final String REFUSED_HEADER = "refused";
    private static final int IDEMPOTENT_ATTEMPTS = 3;

    private record Refusal(int status, String code, String detail, List<Problem.Cause> causes, long retryAfter) {}

    private final EventBus events;

    public Bus(EventBus events) {
        this.events = events;
    }

    /** Fails with the {@link Problem} that the other side refused with, or with a 503 if nobody answers in time. */
    public <Q, A> Future<A> ask(Call<Q, A> call, Q question) {
        Buffer body = Buffer.buffer(Json.write(question));
        return request(call, body, call.idempotent() ? IDEMPOTENT_ATTEMPTS : 1)
                .map(reply -> open(reply, call.answer()));
    }

    /** Answers on the calling verticle's event loop. */
    public <Q, A> Future<Void> answer(Call<Q, A> call, Function<Q, Future<A>> handler) {
        return events.<Buffer>consumer(
                        call.address(),
                        message -> Future.succeededFuture(message)
                                .compose(received -> handler.apply(open(received, call.question())))
                                .onSuccess(answer -> message.reply(Buffer.buffer(Json.write(answer)), options()))
                                .onFailure(failure -> refuse(message, failure)))
                .completion();
    }

    private Future<Message<Buffer>> request(Call<?, ?> call, Buffer body, int attempts) {
        DeliveryOptions options = options().setSendTimeout(call.timeout().toMillis());
        return events.<Buffer>request(call.address(), body, options)
                .recover(failure ->
                        attempts > 1 ? request(call, body, attempts - 1) : Future.failedFuture(silence(call)));
    }

    private static Problem silence(Call<?, ?> call) {
        return Problem.unavailable("service_unavailable", "no instance answered " + call.address() + " in time");
    }

    private static <T> T open(Message<Buffer> message, Class<T> type) {
        if (!VERSION.equals(message.headers().get(VERSION_HEADER))) {
            throw Problem.unavailable(
                    "version_mismatch", "another instance runs a release that this one cannot talk to");
        }
        if (message.headers().contains(REFUSED_HEADER)) {
            Refusal refusal = Json.readOwn(message.body().getBytes(), Refusal.class);
            throw new Problem(
                    refusal.status(), refusal.code(), refusal.detail(), refusal.causes(), refusal.retryAfter());
        }
        return Json.readOwn(message.body().getBytes(), type);
    }

    private static void refuse(Message<Buffer> message, Throwable failure) {
        Problem problem = Problem.of(failure);
        if (!(failure instanceof Problem)) {
            LOG.error("Answering {} failed", message.address(), failure);
        }
        Refusal refusal = new Refusal(
                problem.status(), problem.code(), problem.detail(), problem.causes(), problem.retryAfterSeconds());
        message.reply(Buffer.buffer(Json.write(refusal)), options().addHeader(REFUSED_HEADER, "true"));
    }

    private static DeliveryOptions options() {
        return new DeliveryOptions().addHeader(VERSION_HEADER, VERSION);
    }
}
