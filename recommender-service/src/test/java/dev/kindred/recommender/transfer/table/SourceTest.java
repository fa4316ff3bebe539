package dev.kindred.recommender.transfer.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.Problem;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class SourceTest {
    @Test
    void theSizeLimitCountsWhatAFileUnpacksTo() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(("a,b" + "\n".repeat(1 << 20)).getBytes(UTF_8));
        }

        try (Source source = new Source(new ByteArrayInputStream(packed.toByteArray()), Hints.NONE, 1 << 19);
                Table table = source.openLast(source.recognise().get(0))) {
            assertThat(table.next().texts()).containsExactly("a", "b");
            assertThatThrownBy(table::next).isInstanceOf(Problem.class).hasMessageContaining("after decompression");
        }
    }

    @Test
    void theTemporaryFileIsGoneAfterwards() throws IOException {
        Path file;
        try (Spool spool = new Spool(new ByteArrayInputStream("abc".getBytes(UTF_8)))) {
            assertThat(spool.replay().read()).isEqualTo('a');
            file = spool.toFile();
            assertThat(file).hasContent("abc");
        }

        assertThat(file).doesNotExist();
    }
}
