package dev.kindred.standalone;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarFile;

/**
 * What Jib added to the base of an image.
 *
 * @param config how a container starts
 * @param entries the files and folders by their paths, without the leading slash
 * @param root where they are unpacked
 */
record Image(JsonNode config, Map<String, TarArchiveEntry> entries, Path root) {
    private static final int BUFFER_BYTES = 1 << 16;

    static Image unpack(Path tarball, Path root) throws IOException {
        try (TarFile tar = new TarFile(tarball)) {
            JsonNode manifest = json(tar, "manifest.json").get(0);
            JsonNode description = json(tar, manifest.get("Config").asText());
            long added = description.get("history").findValuesAsText("author").stream()
                    .filter("Jib"::equals)
                    .count();
            Image image = new Image(description.get("config"), new TreeMap<>(), root);
            JsonNode layers = manifest.get("Layers");
            for (int layer = layers.size() - (int) added; layer < layers.size(); layer++) {
                image.add(open(tar, layers.get(layer).asText()));
            }
            return image;
        }
    }

    private void add(InputStream layer) throws IOException {
        try (TarArchiveInputStream tar = new TarArchiveInputStream(new GZIPInputStream(layer, BUFFER_BYTES))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                entries.put(entry.getName(), entry);
                if (!entry.isDirectory()) {
                    Path file = entry.resolveIn(root);
                    Files.createDirectories(file.getParent());
                    Files.copy(tar, file, StandardCopyOption.REPLACE_EXISTING);
                }
            }
        }
    }

    private static JsonNode json(TarFile tar, String name) throws IOException {
        return Json.readOwn(open(tar, name).readAllBytes(), JsonNode.class);
    }

    private static InputStream open(TarFile tar, String name) throws IOException {
        return tar.getInputStream(tar.getEntries().stream()
                .filter(entry -> entry.getName().equals(name))
                .findFirst()
                .orElseThrow());
    }
}
