package dev.kindred.standalone.demo;

import dev.kindred.standalone.cli.ApiClient;
import java.net.http.HttpRequest;
import java.util.List;

/** The demo's scenarios, and the experiment that runs on its home page. */
final class DemoScenarios {

    static final String EXPERIMENT = "synthetic-variety";
    static final String SEARCH = "search";

    /** The rows, in the order in which a shopper meets them. */
    static final List<String> NAMES = List.of("home", "product-page", "cart");

    private static final List<String> RULES = List.of("""
            "description": "The home page of the synthetic demo shop.", "source": "for_you", "limit": 12,
            "boosts": [{"filter": {"attributes__year__gte": 2020}, "factor": 1.3}],
            "quotas": [{"attribute": "genres", "at_most": 8}], "rotation": {"after_impressions": 20, "within": "1d"}
            """, """
            "description": "Similar films on a product page of the synthetic demo shop.", "source": "similar", "limit": 8,
            "exclude_events": {"purchase": "forever", "dislike": "forever"}
            """, """
            "description": "What goes with the cart of the synthetic demo shop.", "source": "together", "limit": 4,
            "exclude_events": {"purchase": "forever"}, "boosts": [{"filter": {"attributes__price__lt": 10}, "factor": 1.5}]
            """);

    private DemoScenarios() {}

    static void put(ApiClient api) {
        for (int i = 0; i < NAMES.size(); i++) {
            put(api, "/scenarios/" + NAMES.get(i), """
                    {%s, "filter": {"attributes__in_stock": true}, "attributes": ["price", "image_url", "url"]}
                    """.formatted(RULES.get(i)));
        }
        put(api, "/scenarios/" + SEARCH, """
                {"description": "The search box of the synthetic demo shop.", "source": "search", "limit": 12,
                 "filter": {"attributes__in_stock": true}}
                """);
        put(api, "/scenarios/genre-page", """
                {"description": "A genre's page of the synthetic demo shop.", "source": "search", "limit": 18,
                 "filter": {"attributes__in_stock": true, "genres": {"$param": "genre", "default": "Comedy"},
                            "tags__not": {"$param": "without", "default": "none"}}}
                """);
        // The shop's pages say what is sold out.
        put(api, "/attributes/in_stock", "{\"visibility\": \"public\"}");
        // Both variants are personal, so that whoever tries the shop sees it follow them.
        put(api, "/experiments/" + EXPERIMENT, """
                {"scenario": "home", "metric": "click", "variants": {"control": {}, "varied": {"diversity": 0.3}}}
                """);
    }

    private static void put(ApiClient api, String path, String json) {
        api.readAll(api.send("PUT", path, HttpRequest.BodyPublishers.ofString(json)));
    }
}
