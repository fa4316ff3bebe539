package dev.kindred.shared.startup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataDirectoryTest {
    @Test
    void aFolderThatHoldsOtherThingsKeepsItsModeAndTheSecretIsStillPrivate(@TempDir Path folder) throws IOException {
        Set<PosixFilePermission> shared = PosixFilePermissions.fromString("rwxr-xr-x");
        Files.setPosixFilePermissions(folder, shared);
        Files.writeString(folder.resolve("notes.txt"), "mine");

        try (DataDirectory data = new DataDirectory(folder)) {
            assertThat(data.secret("secret")).hasSize(64).isEqualTo(data.secret("secret"));
        }

        assertThat(Files.getPosixFilePermissions(folder)).isEqualTo(shared);
        assertThat(Files.getPosixFilePermissions(folder.resolve("secret")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @ParameterizedTest
    @CsvSource({
        "rwxrwx---, rw-rw----, rwx------, rw-------",
        "rwxr-xr-x, rw-r--r--, rwx------, rw-------",
        "rwxr-x---, rw-r-----, rwxr-x---, rw-r-----"
    })
    void whatWasOpenedUpIsClosedAgainUnlessAGroupMayOnlyRead(
            String folderMode, String fileMode, String folderAfter, String fileAfter, @TempDir Path folder)
            throws IOException {
        try (DataDirectory data = new DataDirectory(folder)) {
            data.secret("secret");
            data.secret(DataDirectory.SERVICE_TOKEN);
        }
        Path token = folder.resolve(DataDirectory.SERVICE_TOKEN);
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString(folderMode));
        Files.setPosixFilePermissions(token, PosixFilePermissions.fromString(fileMode));

        try (DataDirectory data = new DataDirectory(folder)) {
            data.secret("secret");
        }

        assertThat(Files.getPosixFilePermissions(folder)).isEqualTo(PosixFilePermissions.fromString(folderAfter));
        assertThat(Files.getPosixFilePermissions(token)).isEqualTo(PosixFilePermissions.fromString(fileAfter));
    }
}
