package dev.kindred.recommender.queries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.Text;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QueryTextTest {

    @Test
    void spellingsOfOneQueryAreOne() {
        assertThat(QueryText.normal(" Cafe\u0301\t\u00a0ＴＡＢＬＥ\u202e\n")).isEqualTo("café table");
        assertThat(QueryText.normal("\0\u200b \ud800")).isEmpty();
    }

    @Test
    void anyTextBecomesShortAndStorableAndThenStaysAsItIs() {
        Random random = new Random(27);
        int[] awkward = {0, ' ', '\n', 'A', 'İ', 'Σ', 'ß', 0xa8, 0x301, 0x200d, 0x202e, 0xd800, 0xfdfa, 0x1f600};
        for (int i = 0; i < 5_000; i++) {
            StringBuilder typed = new StringBuilder();
            for (int length = random.nextInt(150); length > 0; length--) {
                typed.appendCodePoint(
                        random.nextBoolean() ? awkward[random.nextInt(awkward.length)] : random.nextInt(0x3400));
            }
            String normal = QueryText.normal(typed.toString());

            assertThat(Text.fault(normal)).isNull();
            assertThat(normal.codePointCount(0, normal.length())).isLessThanOrEqualTo(QueryText.MAX_LENGTH);
            assertThat(Text.printable(normal)).isEqualTo(normal);
            assertThat(QueryText.normal(normal)).isEqualTo(normal);
        }
    }
}
