package dev.kindred.shared.startup;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

/** Whether this instance should be sent requests. Conditions are read on event loops, and must not block. */
public final class Health {
    /** The body of the health routes. */
    public record Report(String status, List<Check> checks) {
        public boolean isUp() {
            return status.equals(UP);
        }
    }

    public record Check(String name, String status) {}

    private record Condition(String name, boolean required, BooleanSupplier holds) {}

    private static final String UP = "up";
    private static final String DOWN = "down";
    public static final Report ALIVE = new Report(UP, List.of());

    private final List<Condition> conditions = new CopyOnWriteArrayList<>();

    /** The instance is ready only while this holds. */
    public void require(String name, BooleanSupplier holds) {
        conditions.add(new Condition(name, true, holds));
    }

    /** Shown in the report without deciding it: a fault that all instances share is not helped by taking one out. */
    public void show(String name, BooleanSupplier holds) {
        conditions.add(new Condition(name, false, holds));
    }

    public Report readiness() {
        boolean ready = true;
        List<Check> checks = new ArrayList<>();
        for (Condition condition : conditions) {
            boolean holds = condition.holds().getAsBoolean();
            ready &= holds || !condition.required();
            checks.add(new Check(condition.name(), holds ? UP : DOWN));
        }
        return new Report(ready ? UP : DOWN, checks);
    }
}
