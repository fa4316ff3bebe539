package dev.kindred.standalone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.StartupFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class SettingsTest {
    private static final Path PAGE = Path.of("../../docs/settings.md");
    private static final String TABLE_HEAD = "| Setting | Default | Meaning |\n| --- | --- | --- |\n";

    /** With -Dsettings.rewrite, it brings the page up to date instead of failing. */
    @Test
    void theDocumentedTableIsInStepWithTheCode() throws IOException {
        String table = declarations().stream()
                .map(setting -> "| `%s` | %s | %s |\n"
                        .formatted(
                                setting.name(),
                                setting.fallback().isEmpty() ? "" : "`" + setting.fallback() + "`",
                                setting.description().replace("|", "\\|")))
                .collect(Collectors.joining());
        String page = Files.readString(PAGE);
        String expected = page.substring(0, page.indexOf(TABLE_HEAD)) + TABLE_HEAD + table;
        if (System.getProperty("settings.rewrite") != null) {
            Files.writeString(PAGE, expected);
        }

        assertThat(Files.readString(PAGE))
                .as("run this test with -Dsettings.rewrite to update the page")
                .isEqualTo(expected);
    }

    @Test
    void everyWrongSettingIsNamedAtOnceAndNoSecretIsEchoed() {
        Settings settings = new Settings(Map.of(
                "KINDRED_PORT", "eighty",
                "KINDRED_USER_CACHE_TTL", "5 minutes",
                "KINDRED_S2S_TOKENS", "hunter2",
                "KINDRED_DATABASE_URL", "mysql://root:hunter2@db/x",
                "KINDRED_SECRETS_FILE", "/no/such/file",
                "KINDRED_TUNED_SETTINGS", "magic=1",
                "KINDRED_CORS_ORIGINS", "*"));

        assertThatThrownBy(() -> new Standalone(settings, EnumSet.allOf(Role.class)))
                .isInstanceOf(StartupFailure.class)
                .hasMessageContainingAll(
                        "KINDRED_PORT must be",
                        "'eighty'",
                        "KINDRED_USER_CACHE_TTL must be",
                        "KINDRED_S2S_TOKENS",
                        "KINDRED_DATABASE_URL must",
                        "KINDRED_SECRETS_FILE",
                        "no such file",
                        "KINDRED_TUNED_SETTINGS",
                        "KINDRED_CORS_ORIGINS")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aClusterMemberNeedsASharedDatabaseAndSecrets() {
        assertThatThrownBy(() -> new Standalone(new Settings(Map.of()), EnumSet.of(Role.RECOMMENDER)))
                .hasMessageContainingAll("KINDRED_DATABASE_URL is required", "KINDRED_SECRETS is required");
    }

    @Property(seed = "3", tries = 100)
    void anyValueIsTakenOrRefusedByName(@ForAll("values") String value) {
        // Host names would be looked up.
        Map<String, String> environment = declarations().stream()
                .map(Settings.Declaration::name)
                .filter(name -> !name.endsWith("HOST"))
                .collect(Collectors.toMap(name -> name, name -> value));
        Assume.that(!value.isBlank());

        assertThatThrownBy(() -> new Standalone(new Settings(environment), EnumSet.allOf(Role.class)))
                .isInstanceOf(StartupFailure.class)
                .hasMessageContaining("KINDRED_DATABASE_URL");
    }

    @Provide
    Arbitrary<String> values() {
        return Arbitraries.oneOf(
                Arbitraries.strings().withChars("0123456789-.,:/=smhdGiB%[] ").ofMaxLength(12),
                Arbitraries.strings().excludeChars('\0').ofMaxLength(8));
    }

    private static List<Settings.Declaration> declarations() {
        Settings settings = new Settings(Map.of());
        new Standalone(settings, EnumSet.allOf(Role.class)).close();
        return settings.declarations();
    }
}
