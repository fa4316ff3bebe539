package dev.kindred.recommender.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.engine.math.FewItems;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DateOrderTest {
    @Property(seed = "1", tries = 100)
    void theLatestAreThoseOfTodaysDatesInOneOrderWhetherOrNotTheAllowedAreNamed(@ForAll long seed) {
        Random random = new Random(seed);
        SmallShop shop = new SmallShop();
        LiveCatalog catalog = shop.catalog();
        Map<Integer, Integer> dates = new HashMap<>();
        IntStream.range(0, SmallShop.ITEMS).forEach(item -> dates.put(item, item));
        for (int edit = 0; edit < 30; edit++) {
            String itemId = "i" + random.nextInt(40);
            int date = random.nextInt(SmallShop.ITEMS);
            shop.write(itemId, date, false);
            dates.put(catalog.indexBelow(Integer.MAX_VALUE, itemId), date);
        }
        IntPredicate allowed = item -> item % 3 > 0;
        IntPredicate named = FewItems.among(IntStream.range(0, dates.size()).toArray(), allowed);
        int limit = 1 + random.nextInt(30);

        int[] latest = catalog.latest(limit, allowed);

        assertThat(Arrays.stream(latest).mapToObj(dates::get))
                .containsExactlyElementsOf(IntStream.range(0, dates.size())
                        .filter(allowed)
                        .mapToObj(dates::get)
                        .sorted(Comparator.reverseOrder())
                        .limit(limit)
                        .toList());
        assertThat(catalog.latest(limit, named)).isEqualTo(latest).doesNotHaveDuplicates();
        assertThat(catalog.arrivalsAmong(named).toArray())
                .isEqualTo(catalog.arrivalsByIndex().filter(allowed).toArray());
    }
}
