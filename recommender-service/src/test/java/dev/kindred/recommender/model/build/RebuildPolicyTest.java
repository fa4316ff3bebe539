package dev.kindred.recommender.model.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.model.build.RebuildPolicy.DataVersions;
import dev.kindred.recommender.model.build.RebuildPolicy.Demand;
import dev.kindred.recommender.model.build.RebuildPolicy.Reason;
import dev.kindred.recommender.model.build.RebuildPolicy.Trigger;
import dev.kindred.recommender.model.store.StoredModels;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RebuildPolicyTest {
    private static final RebuildPolicy POLICY = new RebuildPolicy("recipe", Duration.ofSeconds(60));
    private static final DataVersions UNCHANGED = new DataVersions(10, 10);
    private static final Optional<StoredModels.Entry> MODEL =
            Optional.of(new StoredModels.Entry(5, 10, "recipe", Instant.EPOCH, 1, StoredModels.Crew.NONE));

    @ParameterizedTest
    @CsvSource(textBlock = """
            10, 10, ANY_CHANGE, 999,
            10, 10, EXPIRED,    999,
            11, 10, OWED,       999,
            11, 10, EXPIRED,    59,
            11, 10, EXPIRED,    60,  EXPIRED
            11, 10, ANY_CHANGE, 0,   DATA_CHANGED
            11, 11, OWED,       0,   OWED
            12, 11, EXPIRED,    0,   OWED
            """)
    void changedDataIsReasonEnoughOnlyAsTheTriggerSays(
            long current, long owed, Trigger trigger, int ageSeconds, Reason reason) {
        assertThat(POLICY.reasonToBuild(
                        MODEL, new DataVersions(current, owed), Demand.on(trigger), Duration.ofSeconds(ageSeconds)))
                .isEqualTo(Optional.ofNullable(reason));
    }

    @Test
    void aMissingModelOrNewSettingsNeedNoChangeOfData() {
        Demand least = Demand.on(Trigger.OWED);

        assertThat(POLICY.reasonToBuild(Optional.empty(), UNCHANGED, least, Duration.ZERO))
                .contains(Reason.NO_MODEL);
        assertThat(new RebuildPolicy("other", POLICY.ttl()).reasonToBuild(MODEL, UNCHANGED, least, Duration.ZERO))
                .contains(Reason.NEW_SETTINGS);
    }

    @Test
    void aRequestIsMetByAModelThatWasBegunAfterIt() {
        assertThat(POLICY.reasonToBuild(MODEL, UNCHANGED, demand(Trigger.OWED, 5), Duration.ZERO))
                .contains(Reason.REQUESTED);
        assertThat(POLICY.reasonToBuild(MODEL, UNCHANGED, demand(Trigger.OWED, 4), Duration.ZERO))
                .isEmpty();
    }

    @Property(seed = "1", tries = 300)
    void twoDemandsTogetherBuildExactlyWhenEitherWould(
            @ForAll Trigger first,
            @ForAll Trigger second,
            @ForAll @IntRange(min = 4, max = 5) int replacing,
            @ForAll @IntRange(min = 10, max = 11) int current,
            @ForAll @IntRange(min = 59, max = 60) int ageSeconds) {
        DataVersions data = new DataVersions(current, 10);
        Duration age = Duration.ofSeconds(ageSeconds);
        Demand one = Demand.on(first);
        Demand other = demand(second, replacing);

        assertThat(POLICY.reasonToBuild(MODEL, data, one.and(other), age).isPresent())
                .isEqualTo(POLICY.reasonToBuild(MODEL, data, one, age).isPresent()
                        || POLICY.reasonToBuild(MODEL, data, other, age).isPresent());
    }

    @Example
    void aFullBuildIsNotMetByAnotherInstancesUpdateAndOtherSettingsAllowNoUpdate() {
        Demand full = Demand.toReplace(0, RebuildPolicy.Depth.FULL).and(Demand.on(Trigger.OWED));
        RebuildPolicy same = new RebuildPolicy(MODEL.orElseThrow().recipe(), Duration.ofDays(1));

        assertThat(same.reasonToBuild(
                        MODEL, new DataVersions(MODEL.orElseThrow().dataVersion(), 0), full, Duration.ZERO))
                .contains(RebuildPolicy.Reason.REQUESTED);
        assertThat(same.depthOf(MODEL, full)).isEqualTo(RebuildPolicy.Depth.FULL);
        assertThat(same.depthOf(MODEL, Demand.on(Trigger.EXPIRED))).isEqualTo(RebuildPolicy.Depth.UPDATE);
        assertThat(new RebuildPolicy("other", Duration.ofDays(1)).depthOf(MODEL, Demand.on(Trigger.EXPIRED)))
                .isEqualTo(RebuildPolicy.Depth.FULL);
    }

    private static Demand demand(Trigger trigger, long replacing) {
        return new Demand(trigger, OptionalLong.of(replacing), RebuildPolicy.Depth.UPDATE);
    }
}
