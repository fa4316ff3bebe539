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
 * Typed messages to one instance. They travel as JSON in one process as in a cluster, so that a release may add a
 * nullable field and still talk to the one before it. The version changes only when that is not enough.
 */
final class Wire {
    static final String VERSION_HEADER = "version";

    private static final Logger LOG = LoggerFactory.getLogger(Wire.class);
    private static final String VERSION = "1";
    private static final String REFUSED_HEADER = "refused";

    private record Refusal(int status, String code, String detail, List<Problem.Cause> causes, long retryAfter) {}

    private final EventBus events;
    private final String selfId;

    Wire(EventBus events, String selfId) {
        this.events = events;
        this.selfId = selfId;
    }

    /** Fails with the other side's {@link Problem}, or with a {@link ReplyException} if there was no answer. */
    <Q, A> Future<A> ask(String peerId, Call<Q, A> call, Q question) {
        DeliveryOptions options = options().setSendTimeout(call.timeout().toMillis());
        return events.<Buffer>request(Addresses.of(call, peerId), Buffer.buffer(Json.write(question)), options)
                .map(reply -> open(reply, call.answer()));
    }

    <Q, A> Future<Void> answer(Call<Q, A> call, Function<Q, Future<A>> handler) {
        return events.<Buffer>consumer(
                        Addresses.of(call, selfId),
                        message -> Future.succeededFuture(message)
                                .compose(received -> handler.apply(open(received, call.question())))
                                .map(answer -> Buffer.buffer(Json.write(answer)))
                                .onSuccess(answer -> message.reply(answer, options()))
                                .onFailure(failure -> refuse(message, failure)))
                .completion();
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
