package dev.kindred.recommender;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.ServiceMain;

/** The entry point of kindred-recommender.jar. */
public final class RecommenderMain {
    private RecommenderMain() {}

    public static void main(String[] arguments) throws InterruptedException {
        ServiceMain.run(Role.RECOMMENDER, RecommenderService::new, arguments);
    }
}
