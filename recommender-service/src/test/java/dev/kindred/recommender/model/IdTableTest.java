package dev.kindred.recommender.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class IdTableTest {
    @Property(seed = "1", tries = 200)
    void manyIdsAreFoundAsEachAloneIs(@ForAll long seed, @ForAll @IntRange(max = 40) int size) {
        Random random = new Random(seed);
        Supplier<String> id = () -> "é".repeat(random.nextInt(3)) + "7".repeat(random.nextInt(20));
        List<String> ids = Stream.generate(id).limit(size).distinct().toList();
        PackedBytes.Builder packed = new PackedBytes.Builder();
        ids.forEach(each -> packed.add(each.getBytes(UTF_8)));
        List<String> wanted = Stream.generate(id).limit(30).toList();

        assertThat(new IdTable(packed.build()).indexesOf(wanted))
                .containsExactly(wanted.stream().mapToInt(ids::indexOf).toArray());
    }
}
