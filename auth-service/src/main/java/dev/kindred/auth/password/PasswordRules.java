package dev.kindred.auth.password;

import com.nulabinc.zxcvbn.StandardDictionaries;
import dev.kindred.shared.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a new password must be like. Every rule that it breaks is reported at once. */
public final class PasswordRules {
    private static final int MIN_LENGTH = 8;
    private static final int MAX_LENGTH = 4_096;
    private static final double MAX_SIMILARITY = 0.7;
    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]+");

    private final Set<String> common;

    public PasswordRules(PasswordSettings settings) {
        try {
            common = Stream.concat(
                            StandardDictionaries.PASSWORDS_LOADER.load().getFrequencies().stream(),
                            settings.common.stream())
                    .map(PasswordRules::fold)
                    .collect(Collectors.toUnmodifiableSet());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Holds for any password that is sent, so that none can be made costly by its size. */
    public static void requireBounded(String field, String password) {
        if (length(password) > MAX_LENGTH) {
            throw Problem.invalid(field, "is longer than 4,096 characters");
        }
    }

    public void require(String field, String password, @Nullable String email) {
        requireBounded(field, password);
        List<Problem.Cause> broken = new ArrayList<>();
        BiConsumer<String, String> breaks = (code, detail) -> broken.add(new Problem.Cause(null, field, code, detail));
        if (length(password) < MIN_LENGTH) {
            breaks.accept("too_short", "is shorter than " + MIN_LENGTH + " characters");
        }
        if (common.contains(fold(password))) {
            breaks.accept("too_common", "is too common");
        }
        if (!password.isEmpty() && password.codePoints().allMatch(Character::isDigit)) {
            breaks.accept("all_digits", "has only digits");
        }
        if (email != null && resembles(fold(password), fold(email))) {
            breaks.accept("similar_to_email", "is too similar to the email");
        }
        if (!broken.isEmpty()) {
            String all = broken.stream().map(Problem.Cause::detail).collect(Collectors.joining("; "));
            throw new Problem(400, "weak_password", field + " " + all).with(broken);
        }
    }

    private static boolean resembles(String password, String email) {
        return Stream.of(Stream.of(email), Stream.of(email.split("@", -1)), SEPARATORS.splitAsStream(email))
                .flatMap(Function.identity())
                // Lengths further apart than this cannot reach the limit.
                .filter(part -> password.length() <= 2 * part.length())
                .anyMatch(part -> similarity(password, part) >= MAX_SIMILARITY);
    }

    /** Twice the longest common subsequence over the sum of the lengths: 1 for equal texts, 0 for unrelated ones. */
    static double similarity(String one, String other) {
        int[] longest = new int[other.length() + 1];
        for (int i = 0; i < one.length(); i++) {
            int diagonal = 0;
            for (int j = 1; j <= other.length(); j++) {
                int above = longest[j];
                longest[j] = one.charAt(i) == other.charAt(j - 1) ? diagonal + 1 : Math.max(above, longest[j - 1]);
                diagonal = above;
            }
        }
        return 2.0 * longest[other.length()] / Math.max(1, one.length() + other.length());
    }

    private static int length(String password) {
        return password.codePointCount(0, password.length());
    }

    private static String fold(String text) {
        return text.strip().toLowerCase(Locale.ROOT);
    }
}
