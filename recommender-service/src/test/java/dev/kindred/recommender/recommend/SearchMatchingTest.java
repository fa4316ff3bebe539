package dev.kindred.recommender.recommend;

import static dev.kindred.recommender.recommend.SearchedShop.head;
import static dev.kindred.recommender.recommend.SearchedShop.item;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.model.FittedShop;
import dev.kindred.recommender.queries.GivenLessons;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.search.index.IndexSnapshot;
import dev.kindred.recommender.search.match.How;
import dev.kindred.recommender.search.match.MatchedWord;
import dev.kindred.recommender.search.text.Language;
import dev.kindred.recommender.search.text.Word;
import dev.kindred.recommender.search.text.Wording;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which items a text finds, and which it must not. */
class SearchMatchingTest {
    private static final String[] TITLES = {
        "Glass Cake Stand",
        "Christmas Tree Lights",
        "Crème Brûlée Torch",
        "Rain Shower Head",
        "Steel Dishwasher",
        "Brass Shelf 12 in. x 3/4 in.",
        "Brass Shelf 24 in. x 1/2 in.",
        "Crystal Chandelier",
        "Men’s Boots",
        "AA Batteries",
        "Garden Hose",
        "Leather Couch",
        "Acme™ Screwdriver",
        "Heater 1,500-Watt",
        "红色台灯",
        "蓝色椅子",
        "猫用ベッド",
        "東京の地図"
    };

    private static SearchedShop shop;

    @BeforeAll
    static void stock() throws IOException {
        shop = SearchedShop.ofTitles(Language.EN, TITLES);
        shop.synonyms("sofa", "couch", "love seat");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            cake stands          | Glass Cake Stand             | EXACT     |
            battery              | AA Batteries                 | FORM      |
            creme brulee         | Crème Brûlée Torch           | EXACT     |
            ＧＬＡＳＳ           | Glass Cake Stand             | EXACT     |
            mens                 | Men’s Boots                  | EXACT     |
            acme                 | Acme™ Screwdriver            | EXACT     |
            chrismas             | Christmas Tree Lights        | RESPELLED | christmas
            Chrismas lihgts      | Christmas Tree Lights        | RESPELLED | christmas lights
            chandaleir           | Crystal Chandelier           | RESPELLED | chandelier
            showerheads          | Rain Shower Head             | SPLIT     |
            hosegarden           | Garden Hose                  | SPLIT     | hose garden
            dish washer          | Steel Dishwasher             | JOINED    |
            chand                | Crystal Chandelier           | PREFIX    |
            driver               | Acme™ Screwdriver            | PART      |
            12in shelf           | Brass Shelf 12 in. x 3/4 in. | EXACT     |
            24"                  | Brass Shelf 24 in. x 1/2 in. | EXACT     |
            ¾ inch               | Brass Shelf 12 in. x 3/4 in. | EXACT     |
            1500w                | Heater 1,500-Watt            | EXACT     |
            sofas                | Leather Couch                | SYNONYM   |
            love seat            | Leather Couch                | SYNONYM   |
            torch* AND (-"x":^~  | Crème Brûlée Torch           | EXACT     |
            台灯                 | 红色台灯                     | EXACT     |
            灯                   | 红色台灯                     | EXACT     |
            蓝色的椅子           | 蓝色椅子                     | EXACT     |
            猫のﾍﾞｯﾄﾞ            | 猫用ベッド                   | EXACT     |
            """)
    void findsTheItemFirstAndSaysHow(String text, String title, How how, String corrected) {
        assertThat(shop.titles(text)).first().isEqualTo(title);
        assertThat(shop.matches(text).get(0).words().get(0).how()).isEqualTo(how);
        assertThat(head(shop.search(text)).corrected()).isEqualTo(corrected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"xqzvbn", "asdf qwer", "zzz12", "12x99x7", "*:*", "?", "京都", "\0", "\ud800", "\u0301"})
    void nonsenseFindsNothing(String text) {
        assertThat(shop.ids(text)).isEmpty();
        assertThat(head(shop.search(text)).total()).isZero();
    }

    @Test
    void anyTextIsOnlyText() {
        Random random = new Random(1);
        int[] codes = "ab12 ./,'\"’\\*ßİǆ½™\u0301\u200d\0\udc00灯ｶ😀𠮷กहि ㈱ﷺ"
                .codePoints()
                .toArray();
        for (int round = 0; round < 500; round++) {
            StringBuilder text = new StringBuilder(random.nextBoolean() ? "glass " : "c");
            random.ints(random.nextInt(round % 10 == 0 ? 190 : 8), 0, codes.length)
                    .forEach(i -> text.appendCodePoint(codes[i]));
            assertThat(shop.matches(text.toString()))
                    .allMatch(match -> !match.words().isEmpty());
            assertThat(shop.suggestions(text.toString())).doesNotHaveDuplicates();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "DE, Rote Tischlampen, lampe",
        "DE, Große Häuser, grosses haus",
        "FR, L'eau des chevaux, cheval",
        "RU, Настольные лампы, лампа"
    })
    void knowsTheFormsOfItsLanguage(Language language, String title, String text) throws IOException {
        SearchedShop foreign = SearchedShop.ofTitles(language, "Other", title);
        assertThat(foreign.titles(text)).containsExactly(title);
        assertThat(head(foreign.search(text)).corrected()).isNull();
    }

    @ParameterizedTest
    @EnumSource(Language.class)
    void everyLanguageReadsWords(Language language) {
        assertThat(new Wording(language).words("Cakes 12", 9)).map(Word::form).containsExactly("cakes", "12");
    }

    @ParameterizedTest
    @CsvSource({
        "chr, christmas",
        "cake st, cake stand",
        "'cake ', cake stand",
        "CREM, crème",
        "chrism, christmas",
        "xqzv glass sta, glass stand",
        "红, 红色台灯"
    })
    void finishesWhatIsBeingTyped(String text, String first) {
        assertThat(shop.suggestions(text)).first().isEqualTo(first);
        assertThat(shop.suggestions(text))
                .allMatch(suggestion -> !shop.ids(suggestion).isEmpty());
        assertThat(shop.suggest(text).entries()).isNotEmpty();
    }

    private static SearchedShop withAttributes() throws IOException {
        SearchedShop store = new SearchedShop(
                Language.EN,
                List.of(
                        item("a", "Cover for AB-100 and walnut lamp", "{}"),
                        item(
                                "b",
                                "Desk",
                                "{'aliases': ['AB-100'], 'description': 'Of oiled walnut', 'brand': 'Nordvik'}",
                                "Office"),
                        item("lamp", "Light", "{'supplier': 'Zephyrco', 'note': 'unmarked', 'mpn': 'ZX9-220'}")),
                List.of());
        store.settings = new AttributeSettings(
                List.of(
                        new AttributeSettings.Stored("brand", null, "public"),
                        new AttributeSettings.Stored("supplier", null, "private")),
                Set.of("brand", "supplier", "mpn"));
        store.follow();
        return store;
    }

    @Test
    void searchesEveryFieldWithIdsFirstAndTextsLast() throws IOException {
        SearchedShop store = withAttributes();
        assertThat(store.ids("AB-100")).containsExactly("b", "a");
        assertThat(store.ids("ab100")).containsExactly("b", "a");
        assertThat(store.ids("lamp")).containsExactly("lamp", "a");
        assertThat(store.ids("zx9220")).containsExactly("lamp");
        assertThat(store.ids("walnut")).containsExactly("a", "b");
        assertThat(store.ids("unmarked")).isEmpty();
        assertThat(store.matches("nordvik office desk oiled").get(0).words())
                .flatMap(MatchedWord::fields)
                .containsExactly("attributes__brand", "genres", "title", "attributes__description");
    }

    @Test
    void anAttributeThatTheCallerMayNotSeeIsNeitherSearchedSuggestedNorCorrectedTo() throws IOException {
        SearchedShop store = withAttributes();
        for (String text : List.of("zephyrco", "zephirco", "zeph", "oiled", "ZX9-220")) {
            store.caller = Query.TRUSTED;
            assertThat(store.ids(text)).as(text).isNotEmpty();
            store.caller = SearchedShop.STRANGER;
            assertThat(head(store.search(text))).as(text).isEqualTo(head(store.search("xqzvbn")));
            assertThat(store.suggest(text).entries()).as(text).isEmpty();
            assertThat(store.suggestions(text)).as(text).isEmpty();
        }
        assertThat(store.suggestions("nord")).containsExactly("nordvik");
        store.settings =
                new AttributeSettings(List.of(new AttributeSettings.Stored("brand", null, "private")), Set.of("brand"));
        assertThat(store.ids("nordvik")).as("before the index has followed").isEmpty();
    }

    @Test
    void anItemThatMayNotBeFoundLeavesNoTrace() throws IOException {
        SearchedShop store = SearchedShop.ofTitles(Language.EN, "Blue Planter", "Secret Planner", "Outlet Vase");
        store.shop.write(
                new Item(
                        "i1",
                        "Secret Planner",
                        List.of(),
                        List.of(),
                        item("", "", "{}").attributes(),
                        true),
                false);
        store.rules("'filter': {'item_id__not': 'i2'}, 'pins': [{'item_id': 'i0', 'position': 1}]");
        store.lessons = GivenLessons.of(Map.of(
                "secret",
                Map.of("i1", 1f),
                "outlet vase",
                Map.of(),
                "planter blue",
                Map.of(),
                "planter scam",
                Map.of()));
        for (String text : List.of("secret", "secrat", "sec", "i1", "outlet", "outlat", "out", "i2")) {
            assertThat(head(store.search(text))).as(text).isEqualTo(head(store.search("xqzvbn")));
            assertThat(store.ids(text)).as(text).isEmpty();
            assertThat(store.suggestions(text)).as(text).isEmpty();
        }
        assertThat(head(store.search("planner")).corrected()).isEqualTo("planter");
        assertThat(store.suggestions("plan")).containsExactly("planter blue", "planter");
    }

    @Test
    void followsEditsAndModelsAndIgnoresWhatIsNotSearched() throws IOException {
        SearchedShop store = SearchedShop.ofTitles(Language.EN, "Oak Table", "Oak Chair", "Oak Bench");
        IndexSnapshot before = store.snapshot;
        store.shop.write(item("i0", "Oak Table", "{'price': 5}"), false);
        store.follow();
        assertThat(store.snapshot).isSameAs(before);

        store.shop.write(item("i0", "Pine Table", "{}"), false);
        store.shop.write(item("i1", "Oak Chair", "{}"), true);
        store.shop.write(item("new", "Oak Stool", "{}"), false);
        store.follow();
        assertThat(store.ids("oak")).containsExactlyInAnyOrder("i2", "new");
        store.shop.write(item("i1", "Oak Chair", "{}"), false);
        store.follow();
        assertThat(store.ids("oak")).containsExactlyInAnyOrder("i1", "i2", "new");

        store.shop =
                new FittedShop(List.of(item("new", "Oak Stool", "{}"), item("i0", "Oak Desk", "{}")), List.of(), 2);
        assertThat(store.ids("oak")).as("before the index has followed").containsExactly("new");
        store.follow();
        assertThat(store.ids("oak")).containsExactlyInAnyOrder("i0", "new");
        assertThat(store.snapshot.size()).isEqualTo(2);
    }
}
