package dev.kindred.recommender.gateway.page;

import dev.kindred.recommender.gateway.files.StaticFiles;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import java.util.List;

/** The scripts that other sites' pages load, and in a demo the example shop that uses them. */
@Internal
public final class PageApi implements Api {
    /** The address has no version in it, so an upgrade reaches pages only when their copy is this old. */
    private static final String SHORTLY_CACHED = "public, max-age=600";

    /** The shop shares its origin with the console, and shows whatever text and addresses the catalogue holds. */
    private static final String SHOP_POLICY = String.join(
            "; ",
            "default-src 'none'",
            "script-src 'self'",
            "style-src 'self'",
            "img-src 'self' data:",
            "connect-src 'self'",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'",
            "require-trusted-types-for 'script'",
            "trusted-types 'none'");

    private final StaticFiles client;
    private final StaticFiles shopFiles;
    private final boolean demo;

    public PageApi(Vertx vertx, boolean demo) {
        this.client = new StaticFiles(vertx, "client", "kindred(-search)?\\.min\\.js");
        this.shopFiles = new StaticFiles(vertx, "shop", "[a-z]+\\.(html|js|css|svg)");
        this.demo = demo;
    }

    @Override
    public List<Route> routes() {
        // Sites add a parameter of their own to get past caches, and links to pages collect those of campaigns.
        Route shop = Route.get("/shop/{file}", Policy.OPEN, this::shopFile).taking(Route.ANY_PARAMETER);
        Route script = scriptRoute("kindred");
        Route search = scriptRoute("kindred-search");
        return demo ? List.of(script, search, shop) : List.of(script, search);
    }

    private Route scriptRoute(String name) {
        return Route.get("/" + name + ".js", Policy.OPEN, request -> script(name, request))
                .taking(Route.ANY_PARAMETER);
    }

    @Override
    public String description() {
        return demo ? "page-demo" : "page";
    }

    /** A browser fetches a module with CORS. The star replaces what a listed origin was given, so caches may share it. */
    private Future<Reply> script(String name, Request request) {
        request.http()
                .response()
                .headers()
                .remove(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS)
                .set(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*");
        return client.file(name + ".min.js", request).map(file -> file.with(HttpHeaders.CACHE_CONTROL, SHORTLY_CACHED));
    }

    private Future<Reply> shopFile(Request request) {
        return shopFiles
                .file(request.path("file"), request)
                .map(file -> file.with("Content-Security-Policy", SHOP_POLICY));
    }
}
