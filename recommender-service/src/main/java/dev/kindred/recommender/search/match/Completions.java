package dev.kindred.recommender.search.match;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.ItemJson;
import dev.kindred.recommender.search.index.Holders;
import dev.kindred.recommender.search.index.Lookup;
import dev.kindred.recommender.search.text.Wording;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.objects.Object2IntLinkedOpenHashMap;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finishes a query from the words of its best results. These are items that the caller may see, so a suggestion never gives a
 * word away, and always finds something.
 */
@Internal
public final class Completions {
    private static final int MAX_UNSPACED = 8;
    private static final int SHORTEST_NEXT = 3;

    /** In a catalogue of some size, a short word that this share of the items has, such as "with", ends no suggestion. */
    private static final double COMMON = 0.03;

    private static final int LEAST_COMMON = 50;
    private static final int LONGEST_FILLER = 4;
    private static final int COMMON_WORDS = 4;

    private final SearchScope scope;
    private final String head;
    private final String open;
    private final String foldedOpen;
    private final boolean finished;

    /** How many of the results have each ending. One with a further word counts half. */
    private final Object2IntLinkedOpenHashMap<String> votes = new Object2IntLinkedOpenHashMap<>();

    private Completions(String understood, boolean finished, SearchScope scope) {
        this.scope = scope;
        this.finished = finished;
        int start = understood.length();
        while (start > 0 && Character.isLetterOrDigit(understood.charAt(start - 1))) {
            start--;
        }
        head = understood.substring(0, start);
        open = understood.substring(start);
        foldedOpen = Wording.foldedInPlace(open);
    }

    /** @param frequent what others have searched for, which comes first if it finds something here */
    public static List<String> of(Hits hits, List<ItemJson> best, List<String> frequent, int limit) {
        SearchScope scope = hits.scope();
        Set<String> suggestions = new LinkedHashSet<>();
        frequent.stream().filter(scope::hasAll).forEach(suggestions::add);
        String typed = hits.understood();
        Completions completions = new Completions(typed.strip(), typed.endsWith(" "), scope);
        if (!completions.open.isEmpty()) {
            best.forEach(completions::read);
            completions.ranked().limit(limit).forEach(suggestions::add);
        }
        return suggestions.stream().limit(limit).toList();
    }

    private void read(ItemJson item) {
        for (FieldPath path : scope.vocabulary().naming()) {
            JsonNode value = item.value(path);
            for (JsonNode text : value.isArray() ? value : List.of(value)) {
                if (text.isTextual() && read(text.textValue())) {
                    return;
                }
            }
        }
    }

    private boolean read(String text) {
        String folded = Wording.foldedInPlace(text);
        boolean unspaced = Wording.isUnspaced(open.codePointAt(0));
        for (int at = folded.indexOf(foldedOpen); at >= 0; at = folded.indexOf(foldedOpen, at + 1)) {
            int typedEnd = at + foldedOpen.length();
            int end = Math.min(endOfWord(text, typedEnd), unspaced ? typedEnd + MAX_UNSPACED : text.length());
            boolean startsWord = unspaced || at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1));
            if (startsWord && !(finished && end > typedEnd)) {
                if (!finished) {
                    votes.addTo(text.substring(at, end).toLowerCase(Locale.ROOT), 2);
                }
                int further = text.startsWith(" ", end) ? endOfWord(text, end + 1) : end;
                if (further - end > SHORTEST_NEXT && Character.isLetter(text.charAt(end + 1))) {
                    votes.addTo(text.substring(at, further).toLowerCase(Locale.ROOT), 1);
                }
                return true;
            }
        }
        return false;
    }

    private static int endOfWord(String text, int from) {
        int end = from;
        while (end < text.length() && isOfWord(text.charAt(end))) {
            end++;
        }
        return end;
    }

    private static boolean isOfWord(char character) {
        int type = Character.getType(character);
        return Character.isLetterOrDigit(character)
                || type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK;
    }

    /** For a first word, the best results may all finish it in one way, so the commonest other ways come next. */
    private Stream<String> ranked() {
        List<String> voted = votes.keySet().stream()
                .sorted(Comparator.comparingInt(ending -> -votes.getInt(ending)))
                .toList();
        Stream<String> endings = head.isEmpty() && !finished
                ? Stream.of(
                                voted.stream().filter(ending -> ending.indexOf(' ') < 0),
                                commonWords(voted),
                                voted.stream().filter(ending -> ending.indexOf(' ') >= 0))
                        .flatMap(some -> some)
                : voted.stream();
        return endings.map(ending -> head + ending).filter(this::endsWell);
    }

    private Stream<String> commonWords(List<String> apartFrom) {
        List<String> folded = apartFrom.stream().map(Wording::foldedInPlace).toList();
        return scope.vocabulary().find(new Lookup(Lookup.Kind.START, foldedOpen)).terms().stream()
                .limit(COMMON_WORDS)
                .filter(form -> form.length() >= SHORTEST_NEXT
                        && !folded.contains(form)
                        && scope.allowsAny(holders(form).anywhere()));
    }

    private Holders holders(String form) {
        return scope.vocabulary().find(new Lookup(Lookup.Kind.FORM, form)).holders();
    }

    private boolean endsWell(String suggestion) {
        int space = suggestion.lastIndexOf(' ');
        String last = suggestion.substring(space + 1);
        boolean isFiller = last.length() <= LONGEST_FILLER
                && holders(last).title().getCardinality()
                        >= Math.max(LEAST_COMMON, COMMON * scope.vocabulary().documents());
        return !isFiller && !(" " + suggestion).contains(" " + last + " ");
    }
}
