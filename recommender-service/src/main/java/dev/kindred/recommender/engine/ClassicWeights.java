package dev.kindred.recommender.engine;

/** What each signal of the classic profile counts for, after scaling by its maximum. */
public record ClassicWeights(double collaborative, double content, double popularity) {
    public static final ClassicWeights DEFAULT = new ClassicWeights(0.4, 0.3, 0.3);

    public ClassicWeights {
        double sum = collaborative + content + popularity;
        if (collaborative < 0 || content < 0 || popularity < 0 || sum == 0 || !Float.isFinite((float) sum)) {
            throw new IllegalArgumentException("classic weights must be finite, not negative and not all 0");
        }
    }
}
