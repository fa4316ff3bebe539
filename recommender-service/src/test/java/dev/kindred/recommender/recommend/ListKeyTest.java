package dev.kindred.recommender.recommend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.scenario.WrittenRules;
import dev.kindred.recommender.user.Facts;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ListKeyTest {

    private static ListKey key(String scenario, String value) {
        Scenario stored = new Scenario(1, WrittenRules.read(scenario), Optional.empty());
        Query query = new Query(
                Query.TRUSTED,
                Share.OWN,
                null,
                List.of(),
                Map.of(),
                stored,
                Optional.empty(),
                Cursor.START,
                Optional.empty(),
                UserContext.NONE,
                Search.NONE);
        return ListKey.of(query.with(Facts.ofParameters(Map.of("a", List.of(value)))), AttributeSettings.DEFAULTS);
    }

    @Test
    void aContextIsPartOfTheKeyOnlyWhereItCanChangeTheList() {
        assertThat(key("{}", "30").query().context())
                .isEqualTo(key("{}", "30.0").query().context())
                .isNotEqualTo(key("{}", "31").query().context());
        assertThat(key("{'source': 'latest'}", "30").query().context()).isEqualTo(UserContext.NONE);
        assertThat(key("{}", "x".repeat(200)).weight())
                .isGreaterThan(key("{}", "x").weight() + 190);
    }

    @Test
    void listsForNobodyShareAFewShelvesWhateverTheirContexts() {
        assertThat(IntStream.range(0, 200)
                        .mapToObj(i -> key("{}", "request-" + i).shelfForNobody())
                        .distinct())
                .hasSizeBetween(2, 16);
    }
}
