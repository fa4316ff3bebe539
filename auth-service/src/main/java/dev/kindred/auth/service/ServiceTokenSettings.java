package dev.kindred.auth.service;

import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Where the service tokens come from. */
public record ServiceTokenSettings(Optional<List<String>> tokens, Optional<Path> file) {
    private static final String NAME = "S2S_TOKENS";
    private static final int MIN_LENGTH = 16;

    public static ServiceTokenSettings read(Settings settings) {
        Optional<List<String>> tokens = settings.secret(
                NAME,
                "Comma-separated service tokens of 16 characters or more. Generated in the data directory if unset; required in a cluster. A file is read again every second.",
                ServiceTokenSettings::parse);
        return new ServiceTokenSettings(tokens, settings.secretFile(NAME));
    }

    static List<String> parse(String value) {
        List<String> tokens = Values.secrets(value, MIN_LENGTH);
        Values.require(
                tokens.stream().allMatch(token -> token.matches("[ -~]+")),
                "must hold only printable ASCII, which is all that a header can carry");
        return tokens;
    }

    @Override
    public String toString() {
        return "ServiceTokenSettings";
    }
}
