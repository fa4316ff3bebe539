package dev.kindred.recommender.gateway.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.startup.Settings;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientAddressesTest {
    private static ClientAddresses trusting(String proxies) {
        Settings settings = new Settings(Map.of("KINDRED_TRUSTED_PROXIES", proxies));
        ClientAddresses addresses = ClientAddresses.read(settings);
        settings.check();
        return addresses;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            203.0.113.9     | 198.51.100.1                        | 203.0.113.9
            10.0.0.1        | 198.51.100.1                        | 198.51.100.1
            10.0.0.1        | 192.0.2.66, 198.51.100.1, 10.9.9.9  | 198.51.100.1
            10.0.0.1        | 10.1.1.1, 10.2.2.2                  | 10.1.1.1
            10.0.0.1        | 198.51.100.1:4711                   | 198.51.100.1
            10.0.0.1        | 192.0.2.66, unknown                 | 10.0.0.1
            10.0.0.1        | 192.0.2.0/24                        | 10.0.0.1
            10.0.0.1        | 999.1.1.1                           | 10.0.0.1
            ::ffff:10.0.0.1 | ::ffff:198.51.100.1                 | 198.51.100.1
            fd00::1%eth0    | [2001:DB8:0::7]:443, fd12::2        | 2001:db8::7
            """)
    void theClientIsTheFirstAddressFromTheRightThatIsNoTrustedProxy(String peer, String header, String client) {
        assertThat(trusting("10.0.0.0/8, fd00::/8").of(peer, List.of(header)).ip())
                .isEqualTo(client);
    }

    @Test
    void withoutTrustedProxiesTheHeaderIsIgnored() {
        assertThat(trusting("").of("127.0.0.1", List.of("198.51.100.1")).ip()).isEqualTo("127.0.0.1");
    }

    @Test
    void anIpv6ClientCannotEscapeALimitWithinItsOwnNetwork() {
        assertThat(trusting("").of("2001:db8:1:2:aaaa::1", List.of()).network()).isEqualTo("2001:db8:1:2::/64");
    }

    @Test
    void aProxyThatIsNoAddressStopsTheStart() {
        assertThatThrownBy(() -> trusting("10.0.0.0/33")).hasMessageContaining("KINDRED_TRUSTED_PROXIES");
        assertThatThrownBy(() -> trusting("proxy.example")).hasMessageContaining("KINDRED_TRUSTED_PROXIES");
    }

    @Property(seed = "4", tries = 200)
    void nothingThatAClientSendsChangesItsAddress(@ForAll String typed) {
        assertThat(trusting("10.0.0.1")
                        .of("10.0.0.1", List.of(typed, typed + ", 198.51.100.1"))
                        .ip())
                .isEqualTo("198.51.100.1");
    }
}
