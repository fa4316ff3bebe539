package dev.kindred.recommender;

import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.model.ModelSettings;
import dev.kindred.recommender.model.build.BuildDesk;
import dev.kindred.recommender.model.build.Builders;
import dev.kindred.recommender.model.build.JointBuild;
import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Advertiser;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Settings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;

/** Wires a builder together: a member that makes models when recommenders ask, and holds none. */
@Internal
public final class BuilderService implements Advertiser {
    private final ModelSettings modelSettings;
    private final Deque<Runnable> stops = new ArrayDeque<>();

    public BuilderService(Settings settings) {
        modelSettings = ModelSettings.read(settings, RatingRange.read(settings));
    }

    @Override
    public Role role() {
        return Role.BUILDER;
    }

    @Override
    public Map<String, String> memberAttributes() {
        return Builders.memberAttributes();
    }

    @Override
    public void start(Node node) {
        Database database = node.database(Role.RECOMMENDER);
        // First, as the other builders count on this one from the moment that it has joined.
        JointBuild joint = new JointBuild(node, database, modelSettings);
        stops.push(joint::close);
        RecommenderService.migrate(database);
        BuildDesk desk = new BuildDesk(node, database, modelSettings, joint);
        stops.push(desk::close);
        desk.open();
    }

    @Override
    public void stop() {
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }
}
