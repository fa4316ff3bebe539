package dev.kindred.shared.startup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.pgclient.SslMode;
import java.net.URLEncoder;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.NotEmpty;
import org.junit.jupiter.api.Test;

class DatabaseUrlTest {
    @Property(seed = "5", tries = 200)
    void anyPasswordSurvivesPercentEncodingAndIsNeverPrinted(@ForAll @NotEmpty String password) {
        String encoded = URLEncoder.encode(password, UTF_8).replace("+", "%20");

        DatabaseUrl url =
                DatabaseUrl.parse("postgres://app:" + encoded + "@db_1.internal:6432/shop?sslmode=verify-full");

        assertThat(url)
                .isEqualTo(new DatabaseUrl("db_1.internal", 6432, "shop", "app", password, SslMode.VERIFY_FULL, null));
        assertThat(url).hasToString("db_1.internal:6432/shop");
    }

    @Test
    void anOptionThatWouldBeIgnoredIsRefused() {
        assertThatThrownBy(() -> DatabaseUrl.parse("postgres://app@db/shop?ssl=true"))
                .hasMessageContaining("sslmode");
    }
}
