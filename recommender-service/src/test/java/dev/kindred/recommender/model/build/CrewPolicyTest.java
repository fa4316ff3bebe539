package dev.kindred.recommender.model.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.model.build.BuildRequest.Serving;
import dev.kindred.recommender.model.build.RebuildPolicy.DataVersions;
import dev.kindred.recommender.model.build.RebuildPolicy.Demand;
import dev.kindred.recommender.model.build.RebuildPolicy.Depth;
import dev.kindred.recommender.model.build.RebuildPolicy.Reason;
import dev.kindred.recommender.model.build.RebuildPolicy.Trigger;
import dev.kindred.recommender.model.store.StoredModels.Crew;
import dev.kindred.recommender.model.store.StoredModels.Entry;
import dev.kindred.shared.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** When builders build, from what a recommender tells them. */
class CrewPolicyTest {
    private static final Duration TTL = Duration.ofMinutes(5);
    private static final RebuildPolicy POLICY = new RebuildPolicy("the builders'", TTL);
    private static final BuildRequest.Asker ASKER = new BuildRequest.Asker(TTL, "another recipe", 100);
    private static final DataVersions DATA = new DataVersions(10, 0);
    private static final Demand LEAST = Demand.on(Trigger.OWED);
    private static final Crew TWO = new Crew(2, 100);
    private static final Instant NOW = Instant.EPOCH;

    @Example
    void aPartialModelIsReplacedOnlyByMoreBuildersThanMadeIt() {
        BuildRequest partial = request(LEAST, new Serving(5, Duration.ZERO, true), 0);
        assertThat(reason(model(5, Crew.NONE), partial, new Crew(1, 100))).contains(Reason.MORE_BUILDERS);
        assertThat(reason(model(5, TWO), partial, new Crew(3, 100))).contains(Reason.MORE_BUILDERS);
        assertThat(reason(model(5, TWO), partial, TWO)).isEmpty();
        assertThat(reason(model(6, Crew.NONE), partial, TWO))
                .as("of another model")
                .isEmpty();
        assertThat(reason(model(5, Crew.NONE), request(LEAST, whole(5), 0), TWO))
                .isEmpty();
    }

    @Example
    void aModelThatIsTooLargeIsReplacedOnlyForASmallerHeap() {
        BuildRequest rejecting = request(LEAST, whole(4), 5);
        assertThat(reason(model(5, TWO), rejecting, new Crew(2, 99))).contains(Reason.TOO_LARGE);
        assertThat(reason(model(5, Crew.NONE), rejecting, TWO)).contains(Reason.TOO_LARGE);
        assertThat(reason(model(5, TWO), rejecting, TWO)).isEmpty();
    }

    @Example
    void theRecommendersClockTellsTheAgeOfTheModelThatItServes() {
        Entry stale = new Entry(5, 9, POLICY.recipe(), NOW, 1, TWO);
        Demand expired = Demand.on(Trigger.EXPIRED);
        assertThat(reason(stale, request(expired, new Serving(5, TTL, false), 0), TWO))
                .contains(Reason.EXPIRED);
        assertThat(reason(stale, request(expired, new Serving(4, TTL, false), 0), TWO))
                .isEmpty();
    }

    @Example
    void aRequestArrivesAsItWasSent() {
        Demand demand = Demand.toReplace(7, Depth.FULL);
        BuildRequest sent = request(demand, new Serving(7, Duration.ofMillis(1_500), true), 8);
        BuildRequest read = Json.readOwn(Json.write(sent), BuildRequest.class);
        assertThat(read).isEqualTo(sent);
        assertThat(read.demand()).isEqualTo(demand);
    }

    @Property(seed = "1", tries = 500)
    void whateverRecommendersSayOfACrewsModelItIsNotBuiltAgainUntilSomethingChanges(
            @ForAll Trigger trigger,
            @ForAll Depth depth,
            @ForAll @IntRange(min = 5, max = 6) int serving,
            @ForAll @IntRange(min = 5, max = 6) int rejected,
            @ForAll boolean partial,
            @ForAll @IntRange(min = 1, max = 3) int builders) {
        Crew crew = new Crew(builders, 100);
        Demand demand = new Demand(trigger, Demand.toReplace(5, depth).replacing(), depth);
        BuildRequest request = request(demand, new Serving(serving, Duration.ofDays(1), partial), rejected);

        assertThat(reason(model(5, crew), request, crew)).isPresent();
        assertThat(reason(model(6, crew), request, crew)).isEmpty();
    }

    private static Optional<Reason> reason(Entry stored, BuildRequest request, Crew crew) {
        return POLICY.reasonForCrew(Optional.of(stored), DATA, request, crew, NOW);
    }

    private static Entry model(long version, Crew crew) {
        return new Entry(version, DATA.current(), POLICY.recipe(), NOW, 1, crew);
    }

    private static Serving whole(long version) {
        return new Serving(version, Duration.ZERO, false);
    }

    private static BuildRequest request(Demand demand, Serving serving, long rejected) {
        return BuildRequest.of(demand, ASKER, serving, rejected);
    }
}
