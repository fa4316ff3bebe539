package dev.kindred.recommender.search.text;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The spellings of common units. They count only right after a number, where "foot" and "in" are no ordinary words. */
final class Units {
    private static final Map<String, String> SYMBOLS = Stream.of(
                    "in inch inches",
                    "ft foot feet",
                    "yd yds yard yards",
                    "mm millimeter millimeters millimetre millimetres",
                    "cm centimeter centimeters centimetre centimetres",
                    "m meter meters metre metres",
                    "lb lbs pound pounds",
                    "oz ounce ounces",
                    "g gram grams",
                    "kg kilo kilos kilogram kilograms",
                    "gal gallon gallons",
                    "qt quart quarts",
                    "ml milliliter milliliters millilitre millilitres",
                    "l liter liters litre litres",
                    "v volt volts",
                    "w watt watts",
                    "amp amps ampere amperes",
                    "hp horsepower",
                    "gb gigabyte gigabytes",
                    "tb terabyte terabytes",
                    "pc pcs piece pieces",
                    "pk pack packs",
                    "sq square",
                    "cu cubic")
            .map(line -> List.of(line.split(" ", -1)))
            .flatMap(names -> names.stream().map(name -> Map.entry(name, names.get(0))))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private Units() {}

    static @Nullable String symbolOf(String word) {
        return SYMBOLS.get(word);
    }

    static @Nullable String ofSign(int sign) {
        return switch (sign) {
            case '"', '”' -> "in";
            case '\'', '’', '′' -> "ft";
            default -> null;
        };
    }
}
