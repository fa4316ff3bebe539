package dev.kindred.shared.startup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
    @ParameterizedTest
    @CsvSource({"300, PT5M", "300s, PT5M", "5m, PT5M", "2H, PT2H", "7d, PT168H", "250ms, PT0.25S", "0, PT0S"})
    void durationsAreReadWithOrWithoutAUnit(String value, Duration expected) {
        assertThat(Values.duration(value)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"512, 512", "2KiB, 2048", "64MB, 67108864", "1g, 1073741824"})
    void sizesAreReadInBinaryUnits(String value, long expected) {
        assertThat(Values.size(value)).isEqualTo(expected);
    }

    @Test
    void aSecretFileMayComeFromAWindowsEditor(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("tokens"), "\uFEFFfirst , second\r\nthird\r\n");
        Settings settings = new Settings(Map.of("KINDRED_TOKENS_FILE", file.toString(), "KINDRED_TOKNES", "typo"));

        assertThat(settings.secret("TOKENS", "", Values::list)).hasValue(List.of("first", "second", "third"));
        assertThat(settings.unread()).containsExactly("KINDRED_TOKNES");
    }
}
