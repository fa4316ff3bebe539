package dev.kindred.recommender.search.match;

import dev.kindred.shared.Internal;
import java.util.LinkedHashMap;
import java.util.Map;

@Internal
public final class T {
    public static final Map<String, Float> ALL = new LinkedHashMap<>();
    public static float SPLIT = .95f,
            JOIN = .95f,
            START = .5f,
            END = .5f,
            OTHER = .7f,
            IDF0 = 0f,
            IDFP = 1f,
            LAST = 1f,
            FIRST = 1f,
            NUM = 1f,
            FIXED = 1f,
            LEN = .1f,
            ADJ = .2f,
            NEAR = .1f,
            FORM = .05f,
            EARLY = 0f,
            LATE = 0f,
            TYP = 0f,
            CUT = .45f,
            FULL = .85f,
            ENOUGH = 20,
            WINDOW = 50,
            CTX = 3f,
            SURE = .99f,
            RARE = 0f,
            RAREF = .8f,
            PENS = 0f,
            PENP = 0f,
            PEN2 = 3f;
}
