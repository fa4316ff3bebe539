package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.PublicAddress;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import java.util.List;

/** Why a sign-in through a provider failed, for a person: these routes are navigated to, not called by a script. */
final class FailurePage {
    private static final String TEMPLATE = """
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Not signed in - Kindred</title>
            <style>
              :root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
              main { max-width: 30rem; margin: 18vh auto; padding: 0 1.5rem }
              .cause::first-letter { text-transform: uppercase }
              small { opacity: .7 }
            </style>
            <main>
              <h1>You are not signed in</h1>
              <p class="cause">%s.</p>
              <p><a href="%s/console/">Back to Kindred</a></p>
              <p><small>Code: %s</small></p>
            </main>
            """;
    private static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";

    private FailurePage() {}

    static Future<Reply> of(Throwable failure, PublicAddress address) {
        if (!(failure instanceof Problem problem)) {
            return Future.failedFuture(failure);
        }
        Buffer html = Buffer.buffer(TEMPLATE.formatted(escape(problem.detail()), address.prefix(), problem.code()));
        Reply page = new Reply(problem.status(), List.of(), html)
                .with(HttpHeaders.CONTENT_TYPE, "text/html; charset=utf-8")
                .with(HttpHeaders.CACHE_CONTROL, "no-store")
                .with("Content-Security-Policy", POLICY)
                .with("Referrer-Policy", "no-referrer");
        long wait = problem.retryAfterSeconds();
        return Future.succeededFuture(wait > 0 ? page.with("Retry-After", Long.toString(wait)) : page);
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
