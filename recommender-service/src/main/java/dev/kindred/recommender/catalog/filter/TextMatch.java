package dev.kindred.recommender.catalog.filter;

/**
 * Holding a text at some place. The SQL uses no pattern, so no character of the text is special.
 *
 * @param needle already folded where case is ignored
 */
record TextMatch(Place place, String needle, boolean ignoresCase) implements Match {
    enum Place {
        WHOLE,
        START,
        END,
        ANYWHERE
    }

    static TextMatch of(Place place, String needle, boolean ignoresCase) {
        return new TextMatch(place, ignoresCase ? LetterCase.fold(needle) : needle, ignoresCase);
    }

    @Override
    public boolean test(String text) {
        String subject = ignoresCase ? LetterCase.fold(text) : text;
        return switch (place) {
            case WHOLE -> subject.equals(needle);
            case START -> subject.startsWith(needle);
            case END -> subject.endsWith(needle);
            case ANYWHERE -> subject.contains(needle);
        };
    }

    @Override
    public String textSql(String text, Bindings bindings) {
        String subject = ignoresCase ? LetterCase.foldSql(text, needle, bindings) : text;
        String sought = bindings.text(needle);
        return switch (place) {
            case WHOLE -> subject + " = " + sought;
            case START -> "starts_with(" + subject + ", " + sought + ")";
            case END -> "right(" + subject + ", length(" + sought + ")) = " + sought;
            case ANYWHERE -> "strpos(" + subject + ", " + sought + ") > 0";
        };
    }
}
