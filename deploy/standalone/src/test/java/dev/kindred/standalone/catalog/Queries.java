package dev.kindred.standalone.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.Client;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;

/** Asking for listings. */
final class Queries {
    private Queries() {}

    static String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    /** One field of every entry, following the cursors to the end. The path must already have a query. */
    static List<String> walk(Client client, String path, String field) {
        List<String> values = new ArrayList<>();
        String next = path;
        while (next != null) {
            JsonNode page = client.get(next).json();
            page.get("items").forEach(entry -> values.add(entry.get(field).asText()));
            assertThat(values).as("the pages of %s", path).doesNotHaveDuplicates();
            next = page.get("next_cursor").isNull()
                    ? null
                    : path + "&cursor=" + page.get("next_cursor").asText();
        }
        return values;
    }

    /** The words of a table's cell, which is null when it is empty. */
    static List<String> words(String cell) {
        return cell == null ? List.of() : List.of(cell.split(" +"));
    }
}
