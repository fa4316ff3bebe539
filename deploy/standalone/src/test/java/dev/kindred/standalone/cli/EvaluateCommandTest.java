package dev.kindred.standalone.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.CommandRun;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("TUNED_SETTINGS", "diffusion=0.7");

    private static final int USERS = 120;
    private static final int GROUPS = 4;
    private static final int ITEMS_PER_GROUP = 30;

    @TempDir
    Path folder;

    /**
     * By popularity the items rank a, b, c, d. Lists of two: u1 gets c, d and wants d; u2 gets b, c and wants b and an
     * item that nobody has; u3 gets d, and wants nothing that it can get. The stranger has no training data.
     */
    @Test
    void measuresThePopularListAsWorkedOutByHand() throws IOException {
        String train = file("train", "user_id,item_id\nu1,a\nu1,b\nu2,a\nu3,a\nu3,b\nu3,c\nu4,d\n");
        String test =
                file("test", "user_id,item_id,rating\nu1,d,5\nu1,c,1\nu2,b,4\nu2,new,5\nu3,new,5\nstranger,a,5\n");

        JsonNode report = json(CommandRun.of("evaluate", train, "--test", test, "-n", "2", "--json"));

        double second = Math.log(2) / Math.log(3);
        assertThat(report.get("users").asInt()).isEqualTo(3);
        assertThat(report.at("/popular/recall").asDouble()).isCloseTo((1 + 0.5 + 0) / 3, within(1e-9));
        assertThat(report.at("/popular/ndcg").asDouble()).isCloseTo((second + 1 / (1 + second)) / 3, within(1e-9));
        assertThat(report.at("/popular/hit_rate").asDouble()).isCloseTo(2.0 / 3, within(1e-9));
        assertThat(report.at("/popular/coverage").asDouble()).isEqualTo(0.75);
    }

    @Test
    void agreesWithTheListsThatAServerGivesForTheSameData() throws IOException {
        StringBuilder train = new StringBuilder("user_id,item_id,rating,timestamp\n");
        StringBuilder test = new StringBuilder("user_id,item_id\n");
        List<String> wanted = new ArrayList<>();
        for (int user = 0; user < USERS; user++) {
            int[] picks = new Random(user)
                    .ints(0, ITEMS_PER_GROUP)
                    .distinct()
                    .limit(11)
                    .toArray();
            for (int i = 1; i < picks.length; i++) {
                train.append("%d,é%d,%d,%d\n"
                        .formatted(user, picks[i] * GROUPS + user % GROUPS, 2 + i % 4, 1_700_000_000 - i));
            }
            wanted.add("é" + (picks[0] * GROUPS + user % GROUPS));
            test.append(user).append(',').append(wanted.get(user)).append('\n');
        }
        SERVER.command(
                "import",
                "items",
                file("items", "item_id,genres,hidden\né1,Jazz,true\né5,Jazz,false\nnew,Jazz,false\n"));
        SERVER.command("import", "feedback", file("train", train.toString()));
        SERVER.service().post("/model/rebuild", "").expect(200);

        JsonNode report = json(SERVER.command("evaluate", "--test", file("test", test.toString()), "--json"));

        assertThat(report.get("settings"))
                .isEqualTo(Json.readOwn(SERVER.service().get("/model").http().body(), JsonNode.class)
                        .get("settings"));
        assertThat(report.at("/settings/diffusion").asDouble()).isEqualTo(0.7);
        for (String profile : List.of("tuned", "classic")) {
            assertThat(report.get(profile).get("ndcg").asDouble())
                    .isCloseTo(servedNdcg(profile, wanted), within(1e-9))
                    .isGreaterThan(report.at("/popular/ndcg").asDouble());
        }
    }

    private static double servedNdcg(String profile, List<String> wanted) {
        double sum = 0;
        for (int user = 0; user < USERS; user++) {
            int position = SERVER.service()
                    .get("/recommend/" + user + "?limit=20&profile=" + profile)
                    .itemIds()
                    .indexOf(wanted.get(user));
            sum += position < 0 ? 0 : Math.log(2) / Math.log(position + 2);
        }
        return sum / USERS;
    }

    @Test
    void holdsOutTheLatestFeedbackAndPrintsATable() throws IOException {
        String feedback = file(
                "feedback",
                "user_id,item_id,timestamp\nu1,a,2024-02-01\nu1,b,2024-01-01\nu2,a,2024-01-01\nu3,a,2024-01-01\nu4,c,2024-01-01\n");

        CommandRun run = CommandRun.of("evaluate", feedback, "-n", "1", "--progress");

        assertThat(run.out())
                .contains("Trained on 4 interactions of 4 users with 3 items; tested on 1 users.")
                .containsPattern("popular +classic +tuned")
                .containsPattern("Recall@1 +1.0000 +1.0000 +1.0000")
                .containsPattern("Coverage +0.3333");
        assertThat(run.err()).contains("building a model", "100%");
    }

    @Test
    void namesTheCauseOfBadInput() throws IOException {
        String offScale = file("off-scale", "user_id,item_id,rating\nu1,a,9\nu1,b,8\n");

        assertRefused("line 2", "evaluate", offScale);
        assertRefused("cannot read", "evaluate", folder.resolve("missing.csv").toString());
        assertRefused("is a folder", "evaluate", folder.toString());
        assertRefused("too little feedback", "evaluate", file("tiny", "user_id,item_id\nu1,a\n"));
        assertRefused("--limit must be from 1", "evaluate", offScale, "-n", "0");
        assertRefused("--rating-scale must be", "evaluate", offScale, "--rating-scale", "10,1");
        assertRefused("--items needs", "evaluate", "--items", offScale);
        assertThat(CommandRun.of("evaluate", offScale, "--rating-scale", "1,10").exitCode())
                .isZero();
    }

    private static void assertRefused(String cause, String... arguments) {
        CommandRun run = CommandRun.of(arguments);
        assertThat(run.exitCode()).isNotZero();
        assertThat(run.err()).contains(cause).doesNotContain("Exception");
    }

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name + ".csv"), text).toString();
    }

    private static JsonNode json(CommandRun run) {
        assertThat(run.exitCode()).as(run.err()).isZero();
        return Json.readOwn(run.out().getBytes(StandardCharsets.UTF_8), JsonNode.class);
    }
}
