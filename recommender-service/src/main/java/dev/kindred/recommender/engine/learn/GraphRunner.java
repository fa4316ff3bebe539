package dev.kindred.recommender.engine.learn;

import java.util.List;

/** Decides where a {@link GraphJob} runs. A rebuild runs one job, and a build that tunes runs a few in turn. */
public interface GraphRunner {
    GraphRunner LOCAL = (job, threads) -> List.of(job.compute(0, job.itemCount(), threads));

    /**
     * Returns parts, in any order, that cover every item once.
     *
     * @param threads how many threads the build may use on this machine
     */
    List<GraphPart> run(GraphJob job, int threads) throws InterruptedException;
}
