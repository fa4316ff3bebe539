package dev.kindred.recommender.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PathPatternTest {

    private static final List<String> PIECES = List.of("/", "/", "/items", "/similar", "items", "x", "..", "%2F");

    @Test
    void theQuickTestAgreesWithTheRoutersExpressionAndFindsTheParameter() {
        Random random = new Random(1);
        for (String route : List.of("/", "/items", "/items/{id}", "/items/{id}/similar", "/{other}/{id}")) {
            PathPattern pattern = new PathPattern(route);
            int matched = 0;
            for (int i = 0; i < 20_000; i++) {
                String path = random.ints(random.nextInt(6), 0, PIECES.size())
                        .mapToObj(PIECES::get)
                        .collect(Collectors.joining());
                assertThat(pattern.matches(path))
                        .as("%s against %s", path, route)
                        .isEqualTo(path.matches(pattern.regex()));
                if (pattern.matches(path)) {
                    matched++;
                    if (route.contains("{id}")) {
                        assertThat(pattern.segment(path, "id")).isEqualTo(path.split("/")[2]);
                    }
                }
            }
            assertThat(matched).as(route).isPositive();
        }
    }
}
