package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.auth.RecentRevocations.Mark;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Renewal;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.DigestCalls;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.bus.Bus;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Renews verdicts in the background, in batches. One that is not renewed runs out, and is then asked for alone. */
final class Renewals {
    private static final long DELAY_MILLIS = 50;
    private static final int BATCH = 256;

    /** Takes what the auth service says now, to a question that was sent at the mark. */
    interface Listener {
        void renewed(KeptVerdict kept, Mark asked, Verdict verdict);
    }

    private final Vertx vertx;
    private final Bus bus;
    private final RecentRevocations revocations;
    private final Listener listener;
    private List<KeptVerdict> due = new ArrayList<>();

    Renewals(Vertx vertx, Bus bus, RecentRevocations revocations, Listener listener) {
        this.vertx = vertx;
        this.bus = bus;
        this.revocations = revocations;
        this.listener = listener;
    }

    synchronized void add(KeptVerdict kept) {
        due.add(kept);
        if (due.size() == 1) {
            vertx.setTimer(DELAY_MILLIS, timer -> send(takeDue()));
        } else if (due.size() == BATCH) {
            vertx.runOnContext(afterTheRequest -> send(takeDue()));
        }
    }

    private synchronized List<KeptVerdict> takeDue() {
        List<KeptVerdict> batch = due;
        due = new ArrayList<>();
        return batch;
    }

    private void send(List<KeptVerdict> batch) {
        boolean confirmable = bus.isAnswered(DigestCalls.CONFIRM);
        List<KeptVerdict> users = new ArrayList<>();
        List<KeptVerdict> others = new ArrayList<>();
        for (KeptVerdict kept : batch) {
            (confirmable && kept.verdict.result().identity().isUser() ? users : others).add(kept);
        }
        confirm(users).otherwise(users).onSuccess(this::verify);
        verify(others);
    }

    /** Gives those that are not confirmed. */
    private Future<List<KeptVerdict>> confirm(List<KeptVerdict> batch) {
        if (batch.isEmpty()) {
            return Future.succeededFuture(batch);
        }
        Mark asked = revocations.mark();
        ByteBuffer digests = ByteBuffer.allocate(batch.size() * DigestCalls.DIGEST_BYTES);
        batch.forEach(kept -> digests.put(kept.digest()));
        return bus.ask(DigestCalls.CONFIRM, new DigestCalls.Question(digests.array()))
                .map(answer -> {
                    BitSet confirmed = BitSet.valueOf(answer.confirmed());
                    List<KeptVerdict> rest = new ArrayList<>();
                    for (int place = 0; place < batch.size(); place++) {
                        KeptVerdict kept = batch.get(place);
                        if (confirmed.get(place)) {
                            listener.renewed(kept, asked, kept.verdict.result());
                        } else {
                            rest.add(kept);
                        }
                    }
                    return rest;
                });
    }

    private void verify(List<KeptVerdict> batch) {
        if (batch.isEmpty()) {
            return;
        }
        Mark asked = revocations.mark();
        KeyCalls.ask(
                        bus,
                        AuthCalls.RENEW,
                        new Renewal(batch.stream().map(KeptVerdict::credentials).toList()))
                .onSuccess(renewed -> {
                    for (int place = 0; place < batch.size(); place++) {
                        Verdict verdict = renewed.outcomes().get(place).verdict();
                        if (verdict != null) {
                            listener.renewed(batch.get(place), asked, verdict);
                        }
                    }
                });
    }
}
