package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.engine.TunedSettings;
import dev.kindred.recommender.engine.learn.GraphJob;

/** The settings that shape the regression's graph. */
record RidgeShape(GraphJob.Penalty penalty, double exponent, float diffusion) {
    static RidgeShape of(TunedSettings settings) {
        return new RidgeShape(
                new GraphJob.Penalty(
                        settings.get(Setting.RIDGE_PENALTY),
                        settings.get(Setting.RIDGE_SHARE),
                        settings.get(Setting.USER_DAMPING)),
                settings.get(Setting.LINK_EXPONENT),
                (float) settings.get(Setting.DIFFUSION));
    }
}
