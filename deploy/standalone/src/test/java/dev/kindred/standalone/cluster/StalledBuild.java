package dev.kindred.standalone.cluster;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.ForkJoinPool;

/** A rebuild that is held at its last step, with its chunks in the map and its model not yet stored. */
final class StalledBuild implements AutoCloseable {
    private final Connection obstacle;

    StalledBuild(TestCluster cluster, Instance builder) throws SQLException {
        obstacle = cluster.lock("kindred_recommender.model_chunks IN EXCLUSIVE MODE");
        // Its answer may never come.
        ForkJoinPool.commonPool().submit(() -> builder.service().post("/model/rebuild", null));
        TestCluster.eventually("the builder waits to store its model")
                .until(() -> !cluster.query("""
                SELECT pid FROM pg_locks WHERE NOT granted AND relation = 'kindred_recommender.model_chunks'::regclass
                """).isEmpty());
    }

    @Override
    public void close() throws SQLException {
        obstacle.close();
    }
}
