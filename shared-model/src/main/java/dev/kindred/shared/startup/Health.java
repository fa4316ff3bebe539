package dev.kindred.shared.startup;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kindred.shared.Internal;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whether this instance should be sent requests. Conditions are read on event loops, and must not block. */
public final class Health {
    /** The body of the health routes. */
    public record Report(String status, List<Check> checks) {
        public int httpStatus() {
            return status.equals(UP) ? 200 : 503;
        }
    }

    /** @param detail why it is down, where that is known */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Check(
            String name, String status, @Internal @Nullable String detail) {
        @Internal
        public Check {}

        public Check(String name, String status) {
            this(name, status, null);
        }
    }

    private enum Weight {
        SHOWN,
        REQUIRED,
        /** Required until it has been up, and only shown from then on. */
        REQUIRED_ONCE,
        VITAL
    }

    private record Condition(String name, Weight weight, Supplier<Check> check) {
        Condition(String name, Weight weight, BooleanSupplier holds) {
            this(name, weight, () -> new Check(name, holds.getAsBoolean() ? UP : DOWN));
        }
    }

    private static final String UP = "up";
    private static final String DOWN = "down";

    private final MeterRegistry metrics;
    private final List<Condition> conditions = new CopyOnWriteArrayList<>();
    private final Set<String> everUp = ConcurrentHashMap.newKeySet();
    private volatile Optional<String> activity = Optional.of("starting");

    Health(MeterRegistry metrics) {
        this.metrics = metrics;
        add(faulty("serving", Weight.REQUIRED, () -> activity));
    }

    /** The instance is not ready, because it is doing this. Anyone may read the words. */
    @Internal
    public void doing(String what) {
        activity = Optional.of(what);
    }

    void serving() {
        activity = Optional.empty();
    }

    /** What the instance does instead of serving. */
    @Internal
    public Optional<String> activity() {
        return activity;
    }

    /** The instance is ready only while this holds. */
    public void require(String name, BooleanSupplier holds) {
        add(new Condition(name, Weight.REQUIRED, holds));
    }

    /** Shown in the report without deciding it: a fault that all instances share is not helped by taking one out. */
    public void show(String name, BooleanSupplier holds) {
        add(new Condition(name, Weight.SHOWN, holds));
    }

    /** Like {@link #show}, and down while there is a fault. Anyone may read its text. */
    @Internal
    public void showFault(String name, Supplier<Optional<String>> fault) {
        add(faulty(name, Weight.SHOWN, fault));
    }

    /** Like {@link #showFault}, but the instance is not ready until it has been found without the fault. */
    @Internal
    public void requireOnce(String name, Supplier<Optional<String>> fault) {
        add(faulty(name, Weight.REQUIRED_ONCE, fault));
    }

    /** If this ceases to hold, only a restart helps. */
    void requireForLife(String name, BooleanSupplier holds) {
        add(new Condition(name, Weight.VITAL, holds));
    }

    public Report liveness() {
        return report(conditions.stream()
                .filter(condition -> condition.weight() == Weight.VITAL)
                .toList());
    }

    public Report readiness() {
        return report(conditions);
    }

    /** The fault of a check from {@link #requireOnce} that has never been up. */
    @Internal
    public Optional<String> obstacle() {
        return conditions.stream()
                .filter(condition -> condition.weight() == Weight.REQUIRED_ONCE && !everUp.contains(condition.name()))
                .flatMap(condition -> {
                    Check check = condition.check().get();
                    return stands(condition, check) ? Stream.ofNullable(check.detail()) : Stream.empty();
                })
                .findFirst();
    }

    /** Whether this finding stands in the way. */
    private boolean stands(Condition condition, Check check) {
        if (check.status().equals(UP)) {
            everUp.add(condition.name());
            return false;
        }
        return switch (condition.weight()) {
            case SHOWN -> false;
            case REQUIRED_ONCE -> !everUp.contains(condition.name());
            case REQUIRED, VITAL -> true;
        };
    }

    private static Condition faulty(String name, Weight weight, Supplier<Optional<String>> fault) {
        Supplier<Check> check =
                () -> fault.get().map(detail -> new Check(name, DOWN, detail)).orElseGet(() -> new Check(name, UP));
        return new Condition(name, weight, check);
    }

    private void add(Condition condition) {
        conditions.add(condition);
        Gauge.builder("kindred.health", () -> condition.check().get().status().equals(UP) ? 1 : 0)
                .description("1 while a check of /health/ready is up")
                .tag("check", condition.name())
                .register(metrics);
    }

    private Report report(List<Condition> conditions) {
        boolean up = true;
        List<Check> checks = new ArrayList<>();
        for (Condition condition : conditions) {
            Check check = condition.check().get();
            up &= !stands(condition, check);
            checks.add(check);
        }
        return new Report(up ? UP : DOWN, checks);
    }
}
