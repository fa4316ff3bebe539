package dev.kindred.recommender.transfer.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.Item;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Catalogues as shops export them. */
class ShopFilesTest {
    private static final String SHOPIFY = """
            Handle,Title,Body (HTML),Product Category,Type,Tags,Published,Variant SKU,Variant Price,Image Src,Cost per item,Status
            cap,Wool Cap,<p>Warm &amp; soft.</p><ul><li>Wool</li></ul>,"Hats, Caps > Caps",Cap,"Wool, Red",TRUE,C-L,19.00,https://a.example/1.jpg,7,active
            cap,,,,,,,C-S,17.50,https://a.example/2.jpg,6,
            cap,,,,,,,,,https://a.example/3.jpg,,
            hood,Hood,,,Hood,,true,H,30.00,,,archived
            """;
    private static final String FEED = """
            <?xml version="1.0" encoding="%s"?>
            <rss xmlns:g="http://base.google.com/ns/1.0"><channel><title>Shop</title>
            <item><id>ignored</id><g:id>007</g:id><title>Křeslo</title><link>https://a.example/7?a=1&amp;b=2</link>
              <description><![CDATA[<b>Deep</b> seat]]></description><g:price>1.299,00 CZK</g:price>
              <g:product_type>Home &gt; Chairs</g:product_type><g:product_type>Sale</g:product_type>
              <g:google_product_category>443</g:google_product_category><g:availability>out of stock</g:availability>
              <g:item_group_id>12</g:item_group_id><g:shipping><g:country>CZ</g:country></g:shipping></item>
            </channel></rss>
            """;

    private static JsonNode attribute(String name, String cell) {
        return Reading.of("id," + name + "\na,\"" + cell + "\"")
                .catalog()
                .get("a")
                .attributes()
                .path(name);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shopifysVariantsAreOneItemAtTheLowestPrice(boolean newerHeaders) {
        String newer = SHOPIFY.replace("Handle", "URL handle")
                .replace("Body (HTML)", "Description")
                .replace("Variant ", "")
                .replace("Image Src", "Product image URL")
                .replace("Published", "Published on online store");
        Reading reading = Reading.of(newerHeaders ? newer : SHOPIFY);
        Map<String, Item> items = reading.catalog();
        Item cap = items.get("cap");

        assertThat(items).containsOnlyKeys("cap", "hood");
        assertThat(cap)
                .extracting(Item::title, Item::genres, Item::tags, Item::hidden)
                .containsExactly("Wool Cap", List.of("Cap", "Hats, Caps", "Caps"), List.of("Wool", "Red"), false);
        assertThat(cap.attributes().toString())
                .contains(
                        "\"price\":17.50",
                        "\"description\":\"Warm & soft. Wool\"",
                        "\"image_url\":\"https://a.example/1.jpg\"",
                        "\"type\":\"Cap\"");
        assertThat(items.get("hood").hidden()).isTrue();
        assertThat(reading.notes())
                .contains("Shopify", "'cost_per_item'", "PUT /attributes/{name}")
                .doesNotContain("list_separator", "later rows");
    }

    @Test
    void bySkuEachVariantIsAnItemOfItsProductsGroup() {
        Map<String, Item> items =
                Reading.of(SHOPIFY).column("item_id", "Variant SKU").catalog();

        assertThat(items).containsOnlyKeys("C-L", "C-S", "H");
        assertThat(items.get("C-S"))
                .extracting(Item::title, Item::genres)
                .containsExactly("Wool Cap", items.get("C-L").genres());
        assertThat(items.get("C-S").attributes().toString())
                .contains("\"group_id\":\"cap\"", "\"price\":17.50", "\"variant_price\":17.50");
    }

    @Test
    void aVariantsRowErasesNothingWhereverASortHasPutIt() {
        List<String> lines = SHOPIFY.lines().toList();
        String sorted = Stream.of(0, 2, 1, 4, 3).map(lines::get).collect(Collectors.joining("\n"));
        Reading alone = Reading.of(lines.get(0) + "\n" + lines.get(2));

        assertThat(Reading.of(sorted).catalog().values())
                .extracting(Item::title)
                .containsExactly("Wool Cap", "Hood");
        assertThat(alone.rows(alone.catalogSchema()))
                .singleElement()
                .satisfies(row -> assertThat(row.given()).isEmpty());
    }

    @Test
    void aShopsListMayBeLongerThanALabel() {
        String tags = IntStream.range(0, 100).mapToObj(i -> "tag" + i).collect(Collectors.joining(", "));

        assertThat(Reading.of(SHOPIFY.replace("Wool, Red", tags))
                        .catalog()
                        .get("cap")
                        .tags())
                .hasSize(100);
    }

    @Test
    void wooCommercesVariationsFindTheirParentWhereverItStands() {
        Reading reading = Reading.of("""
                ID,Type,SKU,Name,Published,Visibility in catalog,Description,Sale price,Regular price,Categories,Images,Parent
                2,variation,,Bib - Red,1,visible,,8,9,,,id:1
                4,variation,,Tie - Red,1,visible,,,5,,,tie
                5,variation,,Lost,1,visible,,,5,,,gone
                """ + "9,simple,,Filler,1,hidden,,,1,Uncategorized,,\n".repeat(1_200) + """
                1,variable,,Bib,1,visible,<p>One.</p>\\n<p>Two.</p>,,,"Baby > Bibs\\, cloths, Gifts &amp; toys","https://a.example/1.jpg, https://a.example/2.jpg",
                3,variable,tie,Tie,'-1.0,visible,,,,Men,,
                """);
        Map<String, Item> items = reading.catalog();

        assertThat(items.get("2").genres())
                .containsExactly("Baby", "Bibs, cloths", "Gifts & toys")
                .isEqualTo(items.get("1").genres());
        assertThat(Stream.of("1", "2").map(id -> items.get(id).attributes().toString()))
                .allSatisfy(text -> assertThat(text)
                        .contains("\"group_id\":\"1\"", "\"price\":8", "\"image_url\":\"https://a.example/1.jpg\""));
        assertThat(items.get("1").attributes().get("description").asText()).isEqualTo("One. Two.");
        assertThat(items.values())
                .filteredOn(Item::hidden)
                .extracting(Item::itemId)
                .containsExactlyInAnyOrder("3", "4", "9");
        assertThat(items.get("9").genres()).isEmpty();
        assertThat(reading.notes()).contains("a parent that is not in the file");
        assertThat(reading.rows(reading.catalogSchema()).get(2).given()).doesNotContain(ItemRow.Part.GENRES);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        1,299     | 950.50    | 950.50
        1.299,00  | 1450,00   | 1299.00
        $9.00     | 12        | 9.00
        """)
    void aParentsPriceIsReadAsItsVariationsPricesAre(String one, String other, String lowest) {
        Reading reading = Reading.of("""
            ID,Type,Regular price,Parent
            1,variable,,
            2,variation,"%s",id:1
            3,variation,"%s",id:1
            """.formatted(one, other));

        assertThat(reading.catalog().get("1").attributes().path("price")).hasToString(lowest);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-2"})
    void aMerchantFeedIsReadInTheEncodingThatItDeclares(String encoding) {
        Item chair = Reading.of(("\n" + FEED.formatted(encoding)).getBytes(Charset.forName(encoding)))
                .catalog()
                .get("007");

        assertThat(chair)
                .extracting(Item::title, Item::genres)
                .containsExactly("Křeslo", List.of("Home", "Chairs", "Sale"));
        assertThat(chair.attributes().toString())
                .contains(
                        "\"price\":1299.00",
                        "\"currency\":\"CZK\"",
                        "\"description\":\"Deep seat\"",
                        "\"in_stock\":false")
                .contains(
                        "\"url\":\"https://a.example/7?a=1&b=2\"",
                        "\"item_group_id\":\"12\"",
                        "\"shipping\":{\"country\":\"CZ\"}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id\ttitle\tprice\tproduct type\tlink\nr\tRug\t120.00 EUR\tFloor > Rugs\thttps://a.example/r",
                "g:id\tg:title\tg:price\tg:product_type\tg:link\nr\tRug\t120.00 EUR\tFloor > Rugs\thttps://a.example/r",
                "<feed xmlns:g='http://base.google.com/ns/1.0'><entry><g:id>r</g:id><link href='https://a.example/r'/>"
                        + "<g:price>120.00 EUR</g:price><g:product_type>Floor > Rugs</g:product_type></entry></feed>"
            })
    void theFeedsOtherFormsGiveTheSameItem(String file) {
        Item rug = Reading.of(file).catalog().get("r");

        assertThat(rug.genres()).containsExactly("Floor", "Rugs");
        assertThat(rug.attributes().toString()).contains("\"price\":120.00", "\"url\":\"https://a.example/r\"");
    }

    static Stream<Arguments> badFeeds() {
        String item = "<rss><item><id>&a;</id></item></rss>";
        String names = IntStream.range(0, 20_000)
                .mapToObj(i -> "<item><id>1</id><a" + i + "/></item>")
                .collect(Collectors.joining());
        return Stream.of(
                argumentSet(
                        "entities",
                        "<?xml version='1.0'?><!DOCTYPE rss [<!ENTITY b 'x'><!ENTITY a '&b;&b;'>]>" + item,
                        "422 invalid_file: the XML has a DTD"),
                argumentSet("a DTD elsewhere", "<!DOCTYPE rss SYSTEM 'no-such.dtd'>" + item, "has a DTD"),
                argumentSet(
                        "a DTD with a control character",
                        "<?xml version='1.0'?>\n<!DOCTYPE rss [\u0001]>" + item,
                        "has a DTD"),
                argumentSet("an undeclared entity", item, "line 1: the file is not valid XML"),
                argumentSet("cut short", "<rss><item><id>1</id></item>", "not valid XML"),
                argumentSet("deep", "<rss><item>" + "<a>".repeat(100_000), "more than 64 levels"),
                argumentSet(
                        "a huge entry",
                        Packing.gzip(("<rss><item><id>" + "x".repeat(5 << 20)).getBytes(UTF_8)),
                        "413 too_large"),
                argumentSet("endless names", "<rss>" + names + "</rss>", "more than 16384 different names"),
                argumentSet("no feed", "<?xml version='1.0'?><Workbook/>", "415 unsupported_format"));
    }

    @ParameterizedTest
    @MethodSource("badFeeds")
    void aBadFeedIsRefused(Object file, String cause) {
        Reading reading = Reading.of(file);

        assertThat(reading.refusal(reading.catalogSchema())).contains(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            price        | $1,120.00                  | 1120.00
            price        | 1 120,50 €                 | 1120.50
            price        | CHF 1'120.50               | 1120.50
            price        | -US$3.50                   | -3.50
            price        | 99 kr                      | 99
            price        | from $5                    | "from $5"
            volume       | 12 CUP                     | "12 CUP"
            release_date | 45376                      | "2024-03-25"
            release_date | 45376.0                    | "2024-03-25"
            updates      | 45376                      | 45376
            isbn13       | =""9780000000019""         | "9780000000019"
            embedding    | [0.1, -2e-3]               | [0.1,-0.002]
            embedding    | [ 0.1  0.25 ]              | [0.1,0.25]
            embedding    | [0.1, x]                   | "[0.1, x]"
            description  | <p>A</p><script>b</script> | "A"
            description  | 1 <b and c> 2 & List<T>    | "1 <b and c> 2 & List<T>"
            published_at | 2024-03-25 10:30           | "2024-03-25T10:30:00Z"
            published_at | 25/03/2024 10:30           | "2024-03-25T10:30:00Z"
            published_at | 1711362600000              | "2024-03-25T10:30:00Z"
            published_at | 20240325                   | "2024-03-25T00:00:00Z"
            published_at | 1711362600                 | 1711362600
            published_at | 25 Mar 2024                | "2024-03-25"
            """)
    void cellsGetTheShapeThatFiltersAndRankingRead(String name, String cell, String json) {
        assertThat(attribute(name, cell)).hasToString(json);
    }

    @Test
    void aRoleThatWasSetIsShapedTooAndAnObjectOfAttributesNever() {
        assertThat(Reading.of("id,clip\na,[1 2]")
                        .setting("clip", "vector", null)
                        .catalog()
                        .get("a")
                        .attributes())
                .hasToString("{\"clip\":[1,2]}");
        assertThat(Reading.of("{\"id\":\"a\",\"attributes\":{\"description\":\"<p>A</p>\"}}")
                        .catalog()
                        .get("a")
                        .attributes())
                .hasToString("{\"description\":\"<p>A</p>\"}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id,title,size/a,Cap,S/b,Hood,S/a,,M        | leave cells empty that an earlier row filled, and the later row counts (line 4)
            id,sku,title/1,x,A/2,y,B/3,z,C             | just counts the rows, from 1, but was taken as item_id
            Unnamed: 0,id/0,a/1,b/2,c                  | just counts the rows, from 0, and became an attribute
            id,published_at/a,2062-01-01               | 'published_at' lie in the future
            id,published_at/a,2024                     | cannot be read as a date
            id,unitCost,Gross Margin,costume/a,1,2,x   | 'unitCost', 'gross_margin';
            """)
    void whatIsImplausibleIsNoted(String file, String note) {
        Reading reading = Reading.of(file.replace('/', '\n'));
        reading.catalog();

        assertThat(reading.notes()).contains(note);
    }

    @Test
    void idsFromOneACorrectedRowAndAPrivateCostAreNotNoted() {
        Reading reading = Reading.of("id,title,cost\n1,A,3\n2,B,4\n3,C,5\n").setting("cost", null, "private");
        Reading corrected = Reading.of("id,title\na,\na,Cap\n");

        assertThat(reading.catalog()).hasSize(3);
        assertThat(corrected.catalog()).hasSize(1);
        assertThat(reading.notes() + corrected.notes()).isEmpty();
    }
}
