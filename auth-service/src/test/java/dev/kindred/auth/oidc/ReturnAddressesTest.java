package dev.kindred.auth.oidc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.PublicAddress;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReturnAddressesTest {
    private static final ReturnAddresses ADDRESSES = new ReturnAddresses(
            new PublicAddress(Optional.of("https://own.example"), "/kindred", false),
            ReturnAddresses.parse("https://shop.example/app"));

    @ParameterizedTest
    @CsvSource({
        ", https://own.example/kindred/console/",
        "/console/#/data, https://own.example/kindred/console/#/data",
        "/kindred/console/, https://own.example/kindred/console/",
        "https://shop.example/app, https://shop.example/app",
        "https://SHOP.example/app/é?next=1, https://SHOP.example/app/%C3%A9?next=1"
    })
    void addressesUnderAListedOneAreTaken(String wanted, String expected) {
        assertThat(ADDRESSES.require(wanted)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "//other.example",
                "/\\other.example",
                "/../outside",
                "javascript:alert(1)",
                "https://other.example/app",
                "https://shop.example.other.example/app",
                "https://shop.example@other.example/app",
                "https://shop.example:444/app",
                "http://shop.example/app",
                "https://shop.example/application",
                "https://shop.example/app/%2e%2E/admin",
                "https://own.example/elsewhere",
                "https://shop.example/app\r\nSet-Cookie: a=b",
                "https:///app"
            })
    void allOthersAreRefused(String wanted) {
        assertThatThrownBy(() -> ADDRESSES.require(wanted))
                .isInstanceOf(Problem.class)
                .hasMessageContaining("return_to");
    }
}
