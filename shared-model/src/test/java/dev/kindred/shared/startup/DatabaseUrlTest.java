package dev.kindred.shared.startup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.database.Address;
import dev.kindred.shared.database.ConnectionOptions;
import io.vertx.pgclient.ChannelBinding;
import io.vertx.pgclient.SslMode;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.NotEmpty;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabaseUrlTest {
    @Property(seed = "5", tries = 200)
    @SuppressWarnings("deprecation") // The released constructor must go on giving what parsing gives.
    void anyPasswordSurvivesPercentEncodingAndIsNeverPrinted(@ForAll @NotEmpty String password) {
        String encoded = URLEncoder.encode(password, UTF_8).replace("+", "%20");

        DatabaseUrl url =
                DatabaseUrl.parse("postgres://app:" + encoded + "@db_1.internal:6432/shop?sslmode=verify-full");

        assertThat(url)
                .isEqualTo(new DatabaseUrl("db_1.internal", 6432, "shop", "app", password, SslMode.VERIFY_FULL, null));
        assertThat(url).hasToString("db_1.internal:6432/shop");
    }

    @ParameterizedTest
    @CsvSource({"'', VERIFY_FULL", "?sslrootcert=system, VERIFY_FULL", "?sslmode=verify-ca&sslrootcert=/gone, VERIFY_CA"
    })
    void theAuthorityMayBeGivenBesideTheUrl(String query, SslMode mode) {
        DatabaseUrl url =
                NodeSettings.readDatabaseUrl(withAuthority(query, "pom.xml")).orElseThrow();

        assertThat(url.sslMode()).isEqualTo(mode);
        assertThat(url.rootCertificate()).isEqualTo(Path.of("pom.xml").toAbsolutePath());
    }

    @ParameterizedTest
    @CsvSource({"'', /no/such/file, can be read", "'', src, can be read", "?sslmode=disable, pom.xml, would not be used"
    })
    void anAuthorityThatWouldNotBeUsedStopsTheStart(String query, String file, String cause) {
        Settings settings = withAuthority(query, file);
        NodeSettings.readDatabaseUrl(settings);

        assertThatThrownBy(settings::check).hasMessageContainingAll("KINDRED_DATABASE_CA_FILE", cause);
    }

    private static Settings withAuthority(String query, String file) {
        return new Settings(
                Map.of("KINDRED_DATABASE_URL", "postgres://app@db/shop" + query, "KINDRED_DATABASE_CA_FILE", file));
    }

    @Test
    void everyParameterOfAHostedServiceIsRead() {
        DatabaseUrl url = DatabaseUrl.parse("postgresql://app:pw@one,[::1]:5433,three:6432/shop?sslrootcert=system"
                + "&channel_binding=require&application_name=my%20shop&connect_timeout=15"
                + "&options=-c%20search_path%3Da,b&target_session_attrs=read-write");

        assertThat(url).hasToString("one:5432,[::1]:5433,three:6432/shop");
        assertThat(url.sslMode()).isEqualTo(SslMode.VERIFY_FULL);
        assertThat(url.rootCertificate()).isNull();
        assertThat(url.options())
                .isEqualTo(new ConnectionOptions(
                        List.of(new Address("[::1]", 5433), new Address("three", 6432)),
                        ChannelBinding.REQUIRE,
                        Optional.of("my shop"),
                        Duration.ofSeconds(15),
                        Optional.of("-c search_path=a,b"),
                        true,
                        Duration.ZERO));
    }

    @ParameterizedTest
    @CsvSource({
        "ssl=true, sslmode",
        "sslcert=client.crt, the parameter sslcert",
        "sslcrl=revoked.crl, the parameter sslcrl",
        "require_auth=scram-sha-256, the parameter require_auth",
        "sslmode=required, sslmode other than",
        "sslrootcert=/no/such/file, cannot be read",
        "sslmode=require&sslrootcert=system, needs sslmode=verify-full",
        "channel_binding=yes, channel_binding other than",
        "channel_binding=require&sslmode=disable, needs TLS",
        "target_session_attrs=standby, able to write",
        "connect_timeout=5s, whole number",
        "application_name=a%00user%00root, zero byte"
    })
    void aParameterThatWouldNotBeHonouredIsRefused(String query, String cause) {
        assertThatThrownBy(() -> DatabaseUrl.parse("postgres://app@db/shop?" + query))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause);
    }

    @Property(seed = "6", tries = 500)
    void anyTextAfterThePasswordIsReadOrRefusedWithoutEchoingIt(
            @ForAll @StringLength(max = 14) @Chars({'a', '1', ':', ',', '/', '?', '&', '=', '%', '[', ']', '@'})
                    String rest) {
        for (String start : List.of("", "db/shop?")) {
            String shown;
            try {
                shown = DatabaseUrl.parse("postgres://app:hunter2@" + start + rest)
                        .toString();
            } catch (IllegalArgumentException refusal) {
                shown = refusal.getMessage();
                assertThat(shown).matches("(must|has|takes) .*");
            }
            assertThat(shown).doesNotContain("hunter2");
        }
    }
}
