package dev.kindred.recommender.search.text;

import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.util.EnumSet;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.jspecify.annotations.Nullable;

/** The language of a catalogue, which decides what counts as two forms of one word. */
@Internal
public enum Language {
    AR("Arabic"),
    CA("Catalan"),
    DA("Danish"),
    DE("German"),
    EL("Greek"),
    EN("English"),
    ES("Spanish"),
    ET("Estonian"),
    FI("Finnish"),
    FR("French"),
    HI("Hindi"),
    HU("Hungarian"),
    ID("Indonesian"),
    IT("Italian"),
    JA(null),
    KO(null),
    LT("Lithuanian"),
    NL("Dutch"),
    NO("Norwegian"),
    PT("Portuguese"),
    RO("Romanian"),
    RU("Russian"),
    SR("Serbian"),
    SV("Swedish"),
    TH(null),
    TR("Turkish"),
    ZH(null),
    NONE(null);

    private final @Nullable String snowball;

    Language(@Nullable String snowball) {
        this.snowball = snowball;
    }

    public static Language read(Settings settings) {
        return settings.get(
                "SEARCH_LANGUAGE",
                "en",
                "The catalogue's language, for the forms of a word in search: a code such as de or ja, or none.",
                value -> Values.choice(value, Language.class));
    }

    /** Whether "lamp shade" is a shade, rather than a lamp. */
    boolean namesTheThingLast() {
        return !EnumSet.of(AR, CA, ES, FR, ID, IT, PT, RO, TH, NONE).contains(this);
    }

    TokenStream stemmed(TokenStream words) {
        return snowball == null ? words : new SnowballFilter(words, snowball);
    }
}
