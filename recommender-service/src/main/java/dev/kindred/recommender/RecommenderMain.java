package dev.kindred.recommender;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.ServiceMain;

/** The entry point of kindred-recommender.jar. */
public final class RecommenderMain {
    private RecommenderMain() {}

    public static void main(String[] arguments) throws InterruptedException {
        new ServiceMain.Artifact(Role.RECOMMENDER, RecommenderService::new, RecommenderService::migrate)
                .or(Role.BUILDER, (settings, node) -> new BuilderService(settings))
                .run(arguments);
    }
}
