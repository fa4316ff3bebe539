package dev.kindred.recommender.engine;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A number that shapes the tuned profile. The build chooses it unless the operator pins it. */
public enum Setting {
    CONTENT_WEIGHT(0.15, 0, 10, "weight of the content signal");

    private final double fallback;
    private final double min;
    private final double max;
    private final String description;

    Setting(double fallback, double min, double max, String description) {
        this.fallback = fallback;
        this.min = min;
        this.max = max;
        this.description = description;
    }

    /** @throws IllegalArgumentException that lists the names, if there is none such */
    public static Setting named(String key) {
        for (Setting setting : values()) {
            if (setting.key().equals(key)) {
                return setting;
            }
        }
        String known = Arrays.stream(values()).map(Setting::key).collect(Collectors.joining(", "));
        throw new IllegalArgumentException("there is no ranking setting '" + key + "'; there are " + known);
    }

    /** The name in snake_case. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String description() {
        return description;
    }

    /** The value used when there is too little data to choose one. */
    public double fallback() {
        return fallback;
    }

    /** @throws IllegalArgumentException that gives the range, if the text is not a number within it */
    public double parse(String text) {
        try {
            return check(new BigDecimal(text.strip()).doubleValue());
        } catch (NumberFormatException e) {
            throw refusal("'" + text + "'");
        }
    }

    double check(double value) {
        if (!(value >= min && value <= max)) {
            throw refusal(Double.toString(value));
        }
        return value;
    }

    private IllegalArgumentException refusal(String value) {
        return new IllegalArgumentException(
                key() + " must be a number from " + plain(min) + " to " + plain(max) + ", not " + value);
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
