package dev.kindred.recommender.model.build;

import java.time.Duration;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * What a recommender asks of a builder, with all that the builder could know only by loading a model. It travels as
 * JSON, so a later release may add a nullable field.
 *
 * @param rejected a stored version that the recommender could not load, or 0
 */
record BuildRequest(
        RebuildPolicy.Trigger trigger,
        @Nullable Long replacing,
        RebuildPolicy.Depth depth,
        Asker asker,
        Serving serving,
        long rejected) {

    /** The recommender's settings. */
    record Asker(Duration ttl, String recipe, long heapBytes) {}

    /**
     * @param version 0 if no model serves
     * @param partial whether it learned from only a part of the events
     */
    record Serving(long version, Duration age, boolean partial) {}

    record Answer(Outcome outcome, String detail) {}

    enum Outcome {
        /** The stored model will do now. */
        DONE,
        /** The builder is starting or stopping. */
        NOT_READY,
        /** It or another builder has left in the middle. */
        LOST,
        HEAP_TOO_SMALL,
        DATABASE_AWAY,
        FAILED
    }

    static BuildRequest of(RebuildPolicy.Demand demand, Asker asker, Serving serving, long rejected) {
        Long replacing = demand.replacing().stream().boxed().findFirst().orElse(null);
        return new BuildRequest(demand.trigger(), replacing, demand.depth(), asker, serving, rejected);
    }

    RebuildPolicy.Demand demand() {
        return new RebuildPolicy.Demand(
                trigger, replacing == null ? OptionalLong.empty() : OptionalLong.of(replacing), depth);
    }
}
