package dev.kindred.standalone.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.standalone.cli.ApiClient;
import java.math.BigDecimal;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** A demo film as a shop would list it: with a price, a stock flag, a page and a drawn poster. */
record DemoProduct(String itemId, String title, List<String> genres, List<String> tags, Attributes attributes) {

    private static final int SOLD_OUT_ONE_IN = 15;
    private static final int DEGREES = 360;

    record Attributes(
            int year,
            int minutes,
            boolean synthetic,
            BigDecimal price,
            String currency,
            boolean inStock,
            String url,
            String imageUrl) {}

    static DemoProduct of(DemoData.Film film) {
        SplittableRandom random = new SplittableRandom(film.itemId().hashCode());
        DemoData.Details details = film.attributes();
        return new DemoProduct(
                film.itemId(),
                film.title(),
                film.genres(),
                film.tags(),
                new Attributes(
                        details.year(),
                        details.minutes(),
                        details.synthetic(),
                        BigDecimal.valueOf(100L * random.nextInt(4, 20) + 99, 2),
                        "USD",
                        random.nextInt(SOLD_OUT_ONE_IN) > 0,
                        "product.html?item=" + ApiClient.encode(film.itemId()),
                        poster(film, random)));
    }

    /** A sun over two hills, in its genre's colours. The address holds the image, so the demo needs no other host. */
    private static String poster(DemoData.Film film, SplittableRandom random) {
        int genre = Taste.ALL.stream()
                .map(Taste::genre)
                .toList()
                .indexOf(film.genres().get(0));
        int hue = (215 + genre * 135 + random.nextInt(-18, 18)) % DEGREES;
        String svg = String.format(
                Locale.ROOT,
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 90 90'><path d='M0 0h90v90H0z' fill='hsl(%1$d,60%%,%2$d%%)'/>"
                        + "<circle cx='%3$d' cy='%4$d' r='%5$d' fill='hsl(%6$d,90%%,85%%)'/>"
                        + "<path d='M0 %7$dQ45 %8$d 90 62V90H0z' fill='hsl(%1$d,50%%,34%%)'/>"
                        + "<path d='M0 76Q%9$d 54 90 %10$dV90H0z' fill='hsl(%1$d,55%%,18%%)'/></svg>",
                hue,
                random.nextInt(48, 70),
                random.nextInt(20, 70),
                random.nextInt(22, 42),
                random.nextInt(8, 18),
                hue + 40,
                random.nextInt(44, 66),
                random.nextInt(28, 70),
                random.nextInt(15, 75),
                random.nextInt(68, 86));
        return "data:image/svg+xml;base64," + Base64.getEncoder().encodeToString(svg.getBytes(UTF_8));
    }
}
