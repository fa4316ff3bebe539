package dev.kindred.standalone.cluster;

import dev.kindred.standalone.fixture.Shop;
import java.sql.SQLException;

/** Until it is closed, the cluster serves a model of more than a tenth of a member's heap. */
final class LargeModel implements AutoCloseable {
    final String version;
    private final TestCluster cluster;

    LargeModel(TestCluster cluster) throws SQLException {
        this.cluster = cluster;
        cluster.query("""
                INSERT INTO kindred_recommender.items (item_id, attributes)
                SELECT 'large' || n, jsonb_build_object('manual', repeat('x', 30000)) FROM generate_series(1, 1800) n
                RETURNING item_id
                """);
        version = Shop.rebuild(cluster.first.service());
    }

    @Override
    public void close() throws SQLException {
        cluster.query("DELETE FROM kindred_recommender.items WHERE item_id LIKE 'large%' RETURNING item_id");
        Shop.rebuild(cluster.first.service());
    }
}
