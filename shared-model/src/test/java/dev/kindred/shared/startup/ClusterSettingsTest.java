package dev.kindred.shared.startup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.kindred.shared.bus.Role;
import java.net.InetSocketAddress;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterSettingsTest {
    @Test
    void aMemberWithoutAPortHasThisOnesPort() {
        Settings settings =
                new Settings(Map.of("KINDRED_CLUSTER_PORT", "6000", "KINDRED_CLUSTER_MEMBERS", "a, b:7, [::1]:8"));
        assertThat(ClusterSettings.read(settings, EnumSet.allOf(Role.class)).seeds())
                .extracting(InetSocketAddress::getHostString, InetSocketAddress::getPort)
                .containsExactly(tuple("a", 6000), tuple("b", 7), tuple("::1", 8));
    }

    @ParameterizedTest
    @CsvSource({
        "CLUSTER_MEMBERS, a:99999, KINDRED_CLUSTER_MEMBERS has a port outside",
        "CLUSTER_DNS, http://members, KINDRED_CLUSTER_DNS must give each member as",
        "CLUSTER_HOST, 0.0.0.0, KINDRED_CLUSTER_HOST must be one address",
        "CLUSTER_TIMEOUT, 1s, KINDRED_CLUSTER_TIMEOUT must be from 3s",
        "CLUSTER_TLS_CERT, pom.xml, KINDRED_CLUSTER_TLS_CERT must name a PEM file",
        "CLUSTER_TLS_CERT, no-such.pem, KINDRED_CLUSTER_TLS_KEY is required",
        "CLUSTER_TLS_KEY_FILE, key.pem, KINDRED_CLUSTER_TLS_KEY_FILE is not a setting; use KINDRED_CLUSTER_TLS_KEY",
        "TRACE_URL, collector:4318, KINDRED_TRACE_URL must look like",
        "LOG_FORMAT, xml, KINDRED_LOG_FORMAT must be one of"
    })
    void aWrongValueIsNamed(String name, String value, String message) {
        Settings settings = new Settings(Map.of(Settings.PREFIX + name, value));
        NodeSettings.read(settings, EnumSet.allOf(Role.class));
        assertThatThrownBy(settings::check).hasMessageContaining(message);
    }

    @Test
    void authMembersMustShareTheirServiceTokens() {
        Settings settings = new Settings(Map.of());
        NodeSettings.read(settings, Set.of(Role.AUTH));
        assertThatThrownBy(settings::check).hasMessageContaining("KINDRED_S2S_TOKENS is required in a cluster");
    }

    @Test
    void thePortThatKubernetesInjectsForAServiceNamedKindredIsIgnored() {
        Settings settings = new Settings(Map.of("KINDRED_PORT", "tcp://192.0.2.1:80"));
        assertThat(NodeSettings.read(settings, EnumSet.allOf(Role.class)).port())
                .isEqualTo(8080);
        settings.check();
    }
}
