package dev.kindred.shared.startup;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parsers for the values of settings. */
public final class Values {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9})\\s*(ms|s|m|h|d)?");
    private static final Pattern SIZE = Pattern.compile("(\\d{1,9})\\s*(?:([kmg])i?)?b?");
    private static final Pattern SEPARATOR = Pattern.compile("[,\\r\\n]");
    private static final Duration LONGEST = Duration.ofDays(36_500);
    private static final int BITS_PER_UNIT = 10;
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private Values() {}

    public static Duration duration(String value) {
        Matcher parts = DURATION.matcher(value.toLowerCase(Locale.ROOT));
        require(parts.matches(), "must be a duration such as 300, 300s, 5m, 2h or 7d");
        ChronoUnit unit = switch (requireNonNullElse(parts.group(2), "s")) {
            case "ms" -> ChronoUnit.MILLIS;
            case "m" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            case "d" -> ChronoUnit.DAYS;
            default -> ChronoUnit.SECONDS;
        };
        Duration duration = Duration.of(Long.parseLong(parts.group(1)), unit);
        require(duration.compareTo(LONGEST) <= 0, "must be at most 100 years");
        return duration;
    }

    public static Duration positiveDuration(String value) {
        Duration duration = duration(value);
        require(!duration.isZero(), "must be longer than zero");
        return duration;
    }

    /** A number of bytes, with an optional binary unit. */
    public static long size(String value) {
        Matcher parts = SIZE.matcher(value.toLowerCase(Locale.ROOT));
        require(parts.matches(), "must be a size such as 500KiB, 64MiB or 1GiB");
        int power = parts.group(2) == null ? 0 : "kmg".indexOf(parts.group(2)) + 1;
        return Long.parseLong(parts.group(1)) << (BITS_PER_UNIT * power);
    }

    public static int integer(String value, int min, int max) {
        String expected = "must be a whole number from ";
        try {
            int number = Integer.parseInt(value);
            if (number >= min && number <= max) {
                return number;
            }
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(expected + min + " to " + max, e);
        }
        throw new IllegalArgumentException(expected + min + " to " + max);
    }

    public static double number(String value) {
        require(value.matches("-?(\\d{1,9}(\\.\\d*)?|\\.\\d+)"), "must hold plain numbers such as 0.5");
        return Double.parseDouble(value);
    }

    public static boolean flag(String value) {
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw new IllegalArgumentException("must be true or false");
        };
    }

    public static <E extends Enum<E>> E choice(String value, Class<E> type) {
        List<E> choices = List.of(type.getEnumConstants());
        String names = choices.stream()
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(", "));
        return choices.stream()
                .filter(choice -> choice.name().equalsIgnoreCase(value))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("must be one of: " + names));
    }

    /** Entries parted by commas or line breaks, trimmed, without the empty ones. */
    public static List<String> list(String value) {
        return Arrays.stream(SEPARATOR.split(value))
                .map(String::strip)
                .filter(entry -> !entry.isEmpty())
                .toList();
    }

    /** A list of one or more secrets, none shorter than the minimum. */
    public static List<String> secrets(String value, int minLength) {
        List<String> secrets = list(value);
        require(!secrets.isEmpty(), "holds no value");
        require(
                secrets.stream().allMatch(secret -> secret.length() >= minLength),
                "must hold only values of " + minLength + " characters or more");
        return secrets;
    }

    /** A small text file, without the mark and the line end that editors add. */
    public static String fileText(Path file) throws IOException {
        return Files.readString(file).replace(BYTE_ORDER_MARK, "").strip();
    }

    /** Why a file operation failed, in words: most of the JDK's exceptions give only the path. */
    public static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return "a file of that name is in the way";
        }
        if (failure instanceof CharacterCodingException) {
            return "it is not UTF-8 text";
        }
        return requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName());
    }

    public static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
