package dev.kindred.shared.cluster;

import com.hazelcast.cluster.Address;
import com.hazelcast.config.properties.PropertyDefinition;
import com.hazelcast.logging.ILogger;
import com.hazelcast.spi.discovery.AbstractDiscoveryStrategy;
import com.hazelcast.spi.discovery.DiscoveryNode;
import com.hazelcast.spi.discovery.DiscoveryStrategy;
import com.hazelcast.spi.discovery.DiscoveryStrategyFactory;
import com.hazelcast.spi.discovery.SimpleDiscoveryNode;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds members at every address of every seed. Names are resolved each time, because pods come and go. */
final class SeedDiscovery implements DiscoveryStrategyFactory {
    private static final Logger LOG = LoggerFactory.getLogger(SeedDiscovery.class);

    private final List<InetSocketAddress> seeds;
    private final Set<String> unknown = ConcurrentHashMap.newKeySet();

    SeedDiscovery(List<InetSocketAddress> seeds) {
        this.seeds = seeds;
    }

    private final class Lookup extends AbstractDiscoveryStrategy {
        Lookup(ILogger logger) {
            super(logger, Map.of());
        }

        @Override
        public Iterable<DiscoveryNode> discoverNodes() {
            return seeds.stream().flatMap(SeedDiscovery.this::resolve).toList();
        }
    }

    private Stream<DiscoveryNode> resolve(InetSocketAddress seed) {
        String name = seed.getHostString();
        try {
            InetAddress[] addresses = InetAddress.getAllByName(name);
            unknown.remove(name);
            return Stream.of(addresses).map(address -> new SimpleDiscoveryNode(new Address(address, seed.getPort())));
        } catch (UnknownHostException e) {
            if (unknown.add(name)) {
                LOG.warn("The name {} has no address yet; members there will be joined once it has", name);
            }
            return Stream.empty();
        }
    }

    @Override
    public Class<? extends DiscoveryStrategy> getDiscoveryStrategyType() {
        return Lookup.class;
    }

    @Override
    @SuppressWarnings("rawtypes") // Hazelcast's own signature.
    public DiscoveryStrategy newDiscoveryStrategy(DiscoveryNode self, ILogger logger, Map<String, Comparable> unused) {
        return new Lookup(logger);
    }

    @Override
    public Collection<PropertyDefinition> getConfigurationProperties() {
        return List.of();
    }
}
