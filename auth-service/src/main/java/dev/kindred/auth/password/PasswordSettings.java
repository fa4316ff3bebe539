package dev.kindred.auth.password;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** What a hash costs, how many are made at once, and the operator's own list of common passwords. */
public final class PasswordSettings {
    private static final int KIBIBYTE = 1 << 10;
    private static final int MAX_THREADS = 64;

    final Argon2Cost cost;
    final int threads;
    final List<String> common;

    public PasswordSettings(Settings settings) {
        cost = new Argon2Cost(
                settings.integer("ARGON2_PASSES", 3, 1, Argon2Cost.MAX_PASSES, "Passes of a password hash."),
                settings.get(
                        "ARGON2_MEMORY",
                        "64MiB",
                        "Heap that a password hash takes while it is made.",
                        PasswordSettings::kibibytes),
                settings.integer("ARGON2_LANES", 4, 1, Argon2Cost.MAX_LANES, "Lanes of a password hash."));
        if (cost.kibibytes() < Argon2Cost.MIN_KIBIBYTES_PER_LANE * cost.lanes()) {
            settings.reject("ARGON2_MEMORY", "must be at least 8KiB for each of KINDRED_ARGON2_LANES");
        }
        threads = settings.optional(
                        "PASSWORD_THREADS",
                        "How many passwords are hashed at once. Defaults to half the cores, from 1 to 4.",
                        value -> Values.integer(value, 1, MAX_THREADS))
                .orElse(Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 2)));
        common = settings.optional(
                        "COMMON_PASSWORDS_FILE",
                        "Passwords to refuse besides the built-in 30,000, one a line; gzip too.",
                        PasswordSettings::lines)
                .orElse(List.of());
    }

    private static int kibibytes(String value) {
        long kibibytes = Values.size(value) / KIBIBYTE;
        Values.require(kibibytes >= 1 && kibibytes <= Argon2Cost.MAX_KIBIBYTES, "must be from 8KiB to 256MiB");
        return (int) kibibytes;
    }

    /** Published lists hold stray bytes, so those are replaced rather than refused. */
    private static List<String> lines(String file) {
        try (InputStream raw = Files.newInputStream(Path.of(file));
                InputStream in = file.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
            return new String(in.readAllBytes(), UTF_8)
                    .replace("\uFEFF", "")
                    .lines()
                    .toList();
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot be read: " + Values.reason(e), e);
        }
    }
}
