package dev.kindred.standalone.auth;

import static org.awaitility.Awaitility.await;

import com.icegreen.greenmail.base.GreenMailOperations;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import jakarta.mail.MessagingException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes a request that can succeed from a template. Each {placeholder} becomes something that exists and is unused, so
 * that only its caller decides the answer.
 */
record ValidRequests(TestServer server, GreenMailOperations mail, Provider provider, Client browserKey) {
    static final String PROVIDER = "corp";

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([a-z_]+)}");
    private static final Pattern MAILED_SECRET = Pattern.compile("(?<=\\?token=)\\S+");
    private static final Pattern MAILED_CODE = Pattern.compile("\\b\\d{6}\\b");

    HttpRequest of(Client caller, String userId, String method, String path, String body) {
        if (path.endsWith("/callback")) {
            return returnFromTheProvider(caller);
        }
        Map<String, String> values = new HashMap<>();
        UnaryOperator<String> fill = template -> PLACEHOLDER
                .matcher(template)
                .replaceAll(found -> Matcher.quoteReplacement(values.computeIfAbsent(
                        found.group(1), name -> valueOf(name, path, userId, values.get("email")))));
        return caller.request(fill.apply(path))
                .method(method, HttpRequest.BodyPublishers.ofString(fill.apply(body)))
                .build();
    }

    /** @param email the one that the template has named before, if any */
    private String valueOf(String placeholder, String path, String userId, String email) {
        return switch (placeholder) {
            case "user_id" -> path.startsWith("/auth/accounts") ? account().userId() : userId;
            case "item_id" -> item();
            case "name" -> nameFor(path);
            case "scenario" -> scenario();
            case "key_id" -> made("/keys", Map.of("name", "spare", "scopes", List.of("browser")), "key_id");
            case "folder" -> "app";
            case "file" -> path.startsWith("/docs") ? "start.js" : "main.js";
            case "provider" -> PROVIDER;
            case "email" -> account().email();
            case "new_email" -> AccountHolder.newEmail();
            case "password" -> AccountHolder.PASSWORD;
            case "refresh_token" ->
                account()
                        .logIn(AccountHolder.PASSWORD)
                        .json()
                        .get("refresh_token")
                        .asText();
            case "visitor_token" ->
                browserKey
                        .post("/auth/visitors", null)
                        .json()
                        .get("access_token")
                        .asText();
            case "mailed_token" -> mailed(path, account().email(), MAILED_SECRET);
            case "mailed_code" -> mailed(path, email, MAILED_CODE);
            default -> throw new IllegalArgumentException("nothing stands for {" + placeholder + "} yet");
        };
    }

    private String nameFor(String path) {
        if (path.startsWith("/scenarios")) {
            return scenario();
        }
        if (path.startsWith("/recommend")) {
            return "genres";
        }
        String name = newName();
        if (path.startsWith("/experiments")) {
            Map<String, Object> variants = Map.of("control", Map.of(), "short", Map.of("limit", 1));
            put("/experiments/" + name, Map.of("scenario", scenario(), "metric", "click", "variants", variants));
        } else if (path.endsWith("/webhook")) {
            put("/connections/" + name, Map.of("kind", "woocommerce", "secret", "a long secret"));
        } else if (path.startsWith("/connections")) {
            put("/connections/" + name, Map.of("kind", "feed", "url", server.url() + "/health/live", "paused", true));
        } else if (path.startsWith("/event-types")) {
            put("/event-types/" + name, Map.of("weight", 0.5));
        } else if (path.startsWith("/synonyms")) {
            put("/synonyms/" + name, Map.of("words", List.of("lamp", "light")));
        }
        return name;
    }

    private AccountHolder account() {
        return AccountHolder.of(server);
    }

    private String item() {
        String id = newName();
        put("/items/" + id, Map.of("title", "Spare"));
        return id;
    }

    private String scenario() {
        String name = newName();
        put("/scenarios/" + name, Map.of("source", "latest"));
        return name;
    }

    private String made(String path, Object body, String field) {
        return server.service().post(path, body).json().get(field).asText();
    }

    private void put(String path, Object body) {
        server.service().put(path, body).expect(200);
    }

    private String mailed(String confirmPath, String email, Pattern secret) {
        server.anonymous()
                .post(confirmPath.replace("/confirm", ""), Map.of("email", email))
                .expect(202);
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .until(() -> mail.getReceivedMessagesForDomain(email).length > 0);
        try {
            String text = (String) mail.getReceivedMessagesForDomain(email)[0].getContent();
            return secret.matcher(text).results().findFirst().orElseThrow().group();
        } catch (IOException | MessagingException e) {
            throw new IllegalStateException(e);
        }
    }

    private HttpRequest returnFromTheProvider(Client caller) {
        Response departure =
                server.anonymous().get("/auth/oidc/" + PROVIDER + "/sign-in").expect(302);
        HttpRequest signIn =
                HttpRequest.newBuilder(URI.create(departure.header("Location"))).build();
        URI back = URI.create(Client.exchange(signIn, HttpResponse.BodyHandlers.discarding())
                .headers()
                .firstValue("Location")
                .orElseThrow());
        provider.expect(PROVIDER, newName(), Map.of("email", AccountHolder.newEmail(), "email_verified", true));
        return caller.header("Cookie", AccountHolder.cookie(departure, "kindred_oidc"))
                .request(back.getRawPath() + "?" + back.getRawQuery())
                .build();
    }

    private static String newName() {
        return "n" + UUID.randomUUID();
    }
}
