package dev.kindred.recommender.engine;

import dev.kindred.shared.Internal;

/** Hears how far a build has come. It is told often, so it must be quick. */
@Internal
public interface Progress {
    Progress UNHEARD = (stage, share) -> {};

    /** In the order of a build by builders. Any may be passed over. */
    enum Stage {
        READING,
        TUNING,
        RANKER,
        LATENT_SPACE,
        LINKS,
        STORING
    }

    /** @param share of this stage that is done, from 0 to 1; it stays 0 where that is not known */
    void at(Stage stage, double share);
}
