package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;
import java.util.Map;

/** A service that has something to tell the other members from the moment that its own joins. */
@Internal
public interface Advertiser extends Service {
    /** Hazelcast's member attributes, which cannot change later. */
    Map<String, String> memberAttributes();
}
