package dev.kindred.standalone.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.startup.DataDirectory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The embedded database on a volume that Kubernetes gives to a group before each start. */
class FsGroupTest {
    @Test
    void theSecondStartHasItsDataAndEverythingIsPrivateAgain(@TempDir Path volume) throws Exception {
        Path root = volume.resolve("data");
        try (DataDirectory data = new DataDirectory(root);
                EmbeddedPostgres first = EmbeddedPostgres.start(data)) {
            Queries.run(url(data), "CREATE TABLE kept AS SELECT 'row' AS name");
        }

        Programs.run(volume, "chmod -R ug+rw . && find . -type d -exec chmod ug+x,g+s {} +");

        try (DataDirectory data = new DataDirectory(root);
                EmbeddedPostgres second = EmbeddedPostgres.start(data);
                Stream<Path> entries = Files.walk(root, 1)) {
            assertThat(Queries.run(url(data), "SELECT name FROM kept")).containsExactly("row");
            assertThat(entries.toList())
                    .contains(root, root.resolve("database-password"), root.resolve("postgres"))
                    .allSatisfy(entry -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(entry)))
                            .as("%s", entry)
                            .endsWith("------"));
        }
    }

    private static String url(DataDirectory data) {
        return data.find(DataDirectory.DATABASE_URL).orElseThrow();
    }
}
