package dev.kindred.shared.database;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlParserTest {
    @ParameterizedTest
    @CsvSource({"app%00x:secret@db/shop, the user", "app:secret@db/shop%00x, the database's name"})
    void aZeroByteIsRefusedInTheUserAndTheDatabase(String rest, String part) {
        assertThatThrownBy(() -> UrlParser.parse("postgres://" + rest)).hasMessage("has a zero byte in " + part);
    }
}
