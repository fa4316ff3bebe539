package dev.kindred.recommender.search.index;

import dev.kindred.recommender.catalog.attribute.AttributeRole;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.shared.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A part of an item that is searched. Each has Lucene fields of its own, so that a caller's search can leave out what that
 * caller may not see.
 *
 * @param name as a filter writes it
 */
@Internal
public record SearchField(String name, Use use) {
    public static final String ATTRIBUTE = "attributes__";

    static final SearchField ID = new SearchField("item_id", Use.KEY);
    static final SearchField TITLE = new SearchField("title", Use.TITLE);

    /** Two words that follow each other in a title, written as one. */
    static final String PAIRS = "pairs";

    /** The long stems of titles, backwards, to find the last part of a compound. */
    static final String ENDINGS = "endings";

    enum Use {
        TITLE,
        /** A few words that say what the item is, such as a genre or a brand. */
        LABEL,
        PROSE,
        /** Found only as a whole. */
        KEY
    }

    /** All that a caller of this clearance may search. */
    public static List<SearchField> visible(AttributeSettings settings, Visibility clearance) {
        Map<String, Use> attributes = new TreeMap<>();
        settings.searchable().forEach(name -> attributes.put(name, Use.LABEL));
        settings.named(AttributeRole.TEXT).forEach(name -> attributes.put(name, Use.PROSE));
        settings.named(AttributeRole.ALIAS).forEach(name -> attributes.put(name, Use.KEY));
        List<SearchField> fields = new ArrayList<>(
                List.of(ID, TITLE, new SearchField("genres", Use.LABEL), new SearchField("tags", Use.LABEL)));
        attributes.forEach((name, use) -> {
            if (settings.isVisible(name, clearance)) {
                fields.add(new SearchField(ATTRIBUTE + name, use));
            }
        });
        return List.copyOf(fields);
    }

    FieldPath path() {
        return name.startsWith(ATTRIBUTE)
                ? FieldPath.ofAttribute(name.substring(ATTRIBUTE.length()))
                : new FieldPath(List.of(name));
    }

    String stems() {
        return "stems:" + name;
    }

    String forms() {
        return "forms:" + name;
    }

    String keys() {
        return "keys:" + name;
    }
}
