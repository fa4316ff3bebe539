package dev.kindred.standalone.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.Program;
import dev.kindred.standalone.release.Deployment.Tokens;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo's keys, in a data directory of the first release that had any. */
class KeysUpgradeTest {
    private static final Map<String, String> DEMO = Map.of("DEMO", "true");
    private static final Pattern SHOP_KEY = Pattern.compile("index\\.html\\?key=(\\S+)");

    @Test
    void theDemosKeysAndVisitorsOutlastRestartsAndTheReleaseStillListsTheAuditLog(@TempDir Path data)
            throws IOException {
        Program released = Release.all().get(1).program();
        try (Installation installation = new Installation(data)) {
            Deployment server = installation.serve(released, DEMO);
            String oldKey = shopKey(installation);
            Tokens oldVisitor = visitor(server, oldKey);

            server = installation.serve(Program.CURRENT, DEMO);
            String key = shopKey(installation);
            Tokens visitor = visitor(server, key);
            server.service().patch(newestKey(server), Map.of("name", "Renamed")).expect(200);

            server = installation.serve(Program.CURRENT, DEMO);
            assertThat(shopKey(installation)).isEqualTo(key);
            assertThat(server.service().get("/keys").json().findValuesAsText("name"))
                    .containsExactly("Renamed", "Demo shop");
            server.bearer(oldKey).get("/popular").expect(200);
            server.refresh(oldVisitor).expect(200);
            server.refresh(visitor).expect(200);
            server.service()
                    .patch(newestKey(server), Map.of("filter", Map.of("genres__contains", "Drama")))
                    .expect(200);
            server.bearer(visitor.access()).get("/popular").expect(200);

            server = installation.serve(released, Map.of());
            server.bearer(oldKey).get("/popular").expect(200);
            // The release cannot apply a filter, so it must not know the key that has one.
            server.bearer(key).get("/popular").expect(401);
            server.bearer(visitor.access()).get("/popular").expect(401);
            SampleData.createAccount(server.service(), "ada", "admin");
            JsonNode log = server.bearer(Tokens.of(server.logIn("ada")).access())
                    .get("/auth/events")
                    .json();
            assertThat(log.findValuesAsText("reason")).anyMatch(reason -> reason.startsWith("Renamed"));
        }
    }

    private static String shopKey(Installation installation) {
        return SHOP_KEY.matcher(installation.output())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static Tokens visitor(Deployment server, String key) {
        return Tokens.of(server.bearer(key).post("/auth/visitors"));
    }

    private static String newestKey(Deployment server) {
        return "/keys/"
                + server.service().get("/keys").json().at("/items/0/key_id").asText();
    }
}
