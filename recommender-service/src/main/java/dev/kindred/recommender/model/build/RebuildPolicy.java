package dev.kindred.recommender.model.build;

import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.shared.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** When the stored model will not do. It only decides, from what it is given. */
@Internal
public record RebuildPolicy(String recipe, Duration ttl) {
    /** How much of a change to the data is reason enough, from the most to the least. */
    public enum Trigger {
        /** Only one for which a build is owed, such as an import. */
        OWED,
        /** Any, once the model has lived out its time. */
        EXPIRED,
        ANY_CHANGE
    }

    /** Whether a build may keep what still holds of the model before it. */
    public enum Depth {
        UPDATE,
        FULL
    }

    /** @param replacing a version that will not do even if it holds all data */
    public record Demand(Trigger trigger, OptionalLong replacing, Depth depth) {
        public static Demand on(Trigger trigger) {
            return new Demand(trigger, OptionalLong.empty(), Depth.UPDATE);
        }

        public static Demand toReplace(long version, Depth depth) {
            return new Demand(Trigger.ANY_CHANGE, OptionalLong.of(version), depth);
        }

        /** What satisfies both. */
        public Demand and(Demand other) {
            return new Demand(
                    Collections.max(List.of(trigger, other.trigger)),
                    LongStream.concat(replacing.stream(), other.replacing.stream())
                            .max(),
                    Collections.max(List.of(depth, other.depth)));
        }
    }

    /** @param owed a model of an older version is to be replaced at once */
    record DataVersions(long current, long owed) {}

    enum Reason {
        NO_MODEL,
        REQUESTED,
        NEW_SETTINGS,
        OWED,
        EXPIRED,
        DATA_CHANGED,
        MORE_BUILDERS,
        TOO_LARGE
    }

    Depth depthOf(Optional<StoredModels.Entry> usable, Demand demand) {
        return usable.filter(model -> model.recipe().equals(recipe) && !model.isByBuilders())
                        .isPresent()
                ? demand.depth
                : Depth.FULL;
    }

    /**
     * The same for builders, which load no model. Their two further reasons compare today's crew with the one that the
     * model records. A build records today's, so neither can hold twice for one crew, whatever recommenders report.
     *
     * @param intact the stored model, unless it is damaged
     */
    Optional<Reason> reasonForCrew(
            Optional<StoredModels.Entry> intact,
            DataVersions data,
            BuildRequest request,
            StoredModels.Crew crew,
            Instant now) {
        if (intact.isEmpty()) {
            return Optional.of(Reason.NO_MODEL);
        }
        StoredModels.Entry model = intact.get();
        boolean serves = model.version() == request.serving().version();
        if (serves
                && request.serving().partial()
                && crew.builders() > model.crew().builders()) {
            return Optional.of(Reason.MORE_BUILDERS);
        }
        if (model.version() == request.rejected()
                && (!model.isByBuilders()
                        || crew.servingHeapBytes() < model.crew().servingHeapBytes())) {
            return Optional.of(Reason.TOO_LARGE);
        }
        Demand asked = request.demand();
        // Builders make no updates, so any later model of theirs is as full as one can be.
        Demand demand = model.isByBuilders() ? new Demand(asked.trigger, asked.replacing, Depth.UPDATE) : asked;
        // The recommender's steady clock says when it asks, so this one must not disagree by a skew.
        Duration age = serves
                ? request.serving().age()
                : Duration.between(model.builtAt(), now).abs();
        return reasonToBuild(intact, data, demand, age);
    }

    /** @param age of the usable model */
    Optional<Reason> reasonToBuild(
            Optional<StoredModels.Entry> usable, DataVersions data, Demand demand, Duration age) {
        if (usable.isEmpty()) {
            return Optional.of(Reason.NO_MODEL);
        }
        StoredModels.Entry model = usable.get();
        if (demand.depth == Depth.FULL || demand.replacing.stream().anyMatch(version -> model.version() <= version)) {
            return Optional.of(Reason.REQUESTED);
        }
        if (!model.recipe().equals(recipe)) {
            return Optional.of(Reason.NEW_SETTINGS);
        }
        if (model.dataVersion() == data.current) {
            return Optional.empty();
        }
        if (model.dataVersion() < data.owed) {
            return Optional.of(Reason.OWED);
        }
        return switch (demand.trigger) {
            case OWED -> Optional.empty();
            case EXPIRED -> Optional.of(Reason.EXPIRED).filter(reason -> age.compareTo(ttl) >= 0);
            case ANY_CHANGE -> Optional.of(Reason.DATA_CHANGED);
        };
    }
}
