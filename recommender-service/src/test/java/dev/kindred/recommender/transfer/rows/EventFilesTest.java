package dev.kindred.recommender.transfer.rows;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the rows of shops, players and analytics tools say that somebody did. */
class EventFilesTest {
    private static final String TILL = "Invoice,StockCode,Description,Quantity,Price,Customer ID\n";

    private static Reading lines(String file) {
        return Reading.of(file.replace('/', '\n'));
    }

    @Test
    void aTillsLinesArePurchasesReturnsAndGuestsBaskets() {
        Reading till = Reading.of(TILL + """
                81,A1,TIN CUP,6,2.10,17.0
                81,A2,,1,0,17.0
                C82,A1,TIN CUP,-2,2.10,18.0
                83,A1,TIN CUP,1,"$1,200.50",
                C84,A1,TIN CUP,-1,2.10,NaN
                85,A1,found,20,0.0,
                86,A1,smashed,-9,0.0,
                87,B,bad debt,1,-99.5,
                """);

        assertThat(till.events())
                .containsExactly(
                        "17 A1 purchase x6.0 $12.6 #81",
                        "17 A2 purchase $0 #81",
                        "18 A1 return x2.0 $4.2 #C82",
                        "(guest) A1 purchase $1200.5 #83",
                        "(guest) A1 return $2.1 #C84");
        assertThat(till.outcome().skipped()).isZero();
        assertThat(till.notes())
                .contains("guests' baskets", "stock adjustments, and were passed over (3 rows, the first on line 7)");
        assertThat(till.rows(till.eventSchema())).extracting(EventRow::title).startsWith("TIN CUP", null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            visitorid,event,itemid,transactionid/7,addtocart,a,/7,transaction,a,55           | 7 a cart/7 a purchase #55
            user_pseudo_id,event_name,item_id,price/p,session_start,,/p,view_item,a,9/p,x,,  | p a view
            user_id,user_pseudo_id,event_name,item_id,price,quantity/,p,refund,a,9,2         | p a return x2.0 $18
            type,event,userId,anonymousId,product_id/track,Product Added,u,n,a/page,,,n,     | u a cart
            USER_ID,ITEM_ID,EVENT_TYPE,EVENT_VALUE/u,a,Watch,0.8/u,a,RATING,4                | u a view/u a rating 4.0
            userID;artistID;weight/u;a;5400/u;b;1/u;c;0                                      | u a view x5400.0/u b view
            user,item,type,count/u,a,play,3/u,a,dislike,-1                                   | u a view x3.0/u a dislike
            user,item,rating,price,count/u,a,4,free,many                                     | u a rating 4.0
            user,item,quantity/u,a,2                                                         | u a like x2.0
            user,item,order,qty,price,total/u,a,9,2,1.50,99                                  | u a purchase x2.0 $3 #9
            user,item,order,qty,price,line_total/u,a,9,2,1.50,2.70                           | u a purchase x2.0 $2.7 #9
            user,item,order,total/u,a,9,-5                                                   | u a return $5 #9
            user;item;qty;price/u;a;1.000,0;0,25 €/u;b;1,5;2                                   | u a purchase x1000.0 $250/u b purchase x1.5 $3
            Name,Email,Total,Lineitem quantity,Lineitem price,Lineitem sku/#1,a@example.com,99,2,4,s | a@example.com s purchase x2.0 $8 ##1
            user;item;order;qty;price/7,0;7.001E+03;9;1-;2/7,0;7;9;(1);($3)                  | 7 7001 return $2 #9/7 7 return $3 #9
            u,a,add_to_cart                                                                  | u a cart
            """)
    void usualExportsNeedNoOption(String file, String events) {
        assertThat(lines(file).events()).containsExactly(events.split("/"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            user,item,quantity/u,a,-1                       | quantity must not be negative
            user,item,type,order,quantity/u,a,purchase,1,-1 | quantity must not be negative
            user,item,order,quantity/u,a,1,0                | quantity must be above 0
            user,item,order,quantity/u,a,1,1e10             | at most 1,000,000,000
            user,item,order,quantity/u,a,1,-1e10            | at most 1,000,000,000
            {"user":1,"item":2,"quantity":1e999999999}      | at most 1,000,000,000
            user,item,quantity/u,a,two                      | quantity must be a number
            user,item,value/u,a,-5                          | value must not be negative
            user,item,qty,price/u,a,1000000,1e9             | value must be at most
            user,item,price/,a,5                            | user_id is missing
            user,item/u,1.23457E+12                         | has lost digits
            {"user":1,"item":1.2345678901234568e18}         | has lost digits
            """)
    void badAmountsAndIdsAreRefused(String file, String cause) {
        assertThat(lines(file).refusalOfEvents()).startsWith("422 invalid_rows").contains(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"NULL", "NaN", "#N/A", "<NA>"})
    void aMarkOfAMissingValueIsNeitherACustomerNorAPriceNorATime(String mark) {
        assertThat(Reading.of("user,item,order,price,date\n?,a,1,2,?\nu,a,2,?,\n".replace("?", mark))
                        .events())
                .containsExactly("(guest) a purchase $2 #1", "u a purchase #2");
    }

    @Test
    void aPlusSignDoesNotChangeHowANumberIsGrouped() {
        assertThat(lines("user,item,plays/u,a,\"+1,200\"/u,b,2.5").events()).startsWith("u a view x1200.0");
    }

    @Test
    void aMappingGoesBeforeADeclaredTypeAndThatBeforeTheUsualMeaning() {
        String file = "user,item,event/u,a,Watch/u,b,bookmark/u,c,Gemerkt/u,d,skip/u,e,";

        assertThat(lines(file)
                        .declaring("watch")
                        .with("map_type", "gemerkt=cart")
                        .with("map_type", "skip=")
                        .with("type", "click")
                        .events())
                .containsExactly("u a watch", "u b like", "u c cart", "u e click");
        assertThat(lines("user,item,event/u,a,watch")
                        .declaring("watch")
                        .with("map_type", "watch=like")
                        .events())
                .containsExactly("u a like");
    }

    @Test
    void aFilesOwnScaleIsStretchedAndAZeroBelowItIsAView() {
        Reading books = lines("user,item,rating/u,a,0/u,b,1/u,c,5/u,d,9/u,e,10").with("rating_scale", "1,10");

        assertThat(books.events())
                .containsExactly("u a view", "u b rating 0.5", "u c rating 2.5", "u d rating 4.5", "u e rating 5.0");
        assertThat(books.notes()).contains("0 means unrated");
        assertThat(lines("user,item,rating/u,a,0").with("rating_scale", "0,10").events())
                .containsExactly("u a rating 0.5");
    }

    @Test
    void onePersonsExportIsGivenItsUser() {
        Reading shelf = lines("Book Id,Title,My Rating,Date Added/5,Tides,0,2024-02-03/6,Salt,4,2024-02-04");

        assertThat(shelf.refusalOfEvents()).contains("user_id=me");
        assertThat(shelf.asAdvised().events())
                .containsExactly("me 5 view 2024-02-03T00:00:00Z", "me 6 rating 4.0 2024-02-04T00:00:00Z");
        assertThat(lines("a1,4.5").with("user_id", "me").events()).containsExactly("me a1 rating 4.5");
    }

    @Test
    void idsLoseTheirPointZeroOnlyInAColumnOfWholeNumbers() {
        Reading floats = lines("user,item/u,9001.0/u,9002");
        Reading versions = lines("user,item/u,1.0/u,1.1");

        assertThat(floats.events()).containsExactly("u 9001 like", "u 9002 like");
        assertThat(floats.notes()).contains("item_id end in .0");
        assertThat(versions.events()).containsExactly("u 1.0 like", "u 1.1 like");
        assertThat(versions.notes()).contains("were kept as they are");
        assertThat(lines("user,item/u,1.0/u,1").events()).containsExactly("u 1.0 like", "u 1 like");
        assertThat(lines("user,item/7.0,1.2E+12").asText().events()).containsExactly("7.0 1.2E+12 like");
        assertThat(lines("{\"user\":7.0,\"item\":\"a\"}").events()).containsExactly("7 a like");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            user,item,date/u,a,2026-01-01/u,a,2062-01-01    | in the future, and count as no date (line 3)
            user,item,order/u,a,1/u,b,1/u,a,1/u,a,2         | quantities were added up (line 4)
            user,item,event_id/u,a,e/u,b,e                  | repeat an event_id, and only the first with each is stored (line 3)
            0,7,4/1,7,3/2,8,5                               | just counts the rows, from 0, but was taken as user_id
            ,user,item/0,u,a/1,u,b/2,u,c                    | just counts the rows, from 0, and was passed over
            """)
    void whatIsImplausibleIsNoted(String file, String note) {
        Reading reading = lines(file);
        reading.events();

        assertThat(reading.notes()).contains(note);
    }

    @Test
    void anOrdinaryFileHasNoNotes() {
        Reading reading = lines(
                "user,item,type,date/1,a,view,2025-01-01/2,a,view,2025-01-01/3,a,view,2025-01-01/3,a,view,2025-01-02");

        assertThat(reading.events()).hasSize(4);
        assertThat(reading.notes()).isEmpty();
    }
}
