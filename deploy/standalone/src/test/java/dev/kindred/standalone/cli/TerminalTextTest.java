package dev.kindred.standalone.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TerminalTextTest {
    @Test
    void aTableAlignsTextLeftAndNumbersRightAndEscapesControlCharacters() {
        TextTable table = new TextTable(List.of(TextTable.text("Name"), TextTable.number("N"), TextTable.text("Note")));
        table.add(List.of("𝄞 clef", "100", ""));
        table.add(List.of("a", "7", "50%\nmore"));
        StringWriter text = new StringWriter();

        table.print(new PrintWriter(text, true));

        assertThat(text.toString().lines())
                .containsExactly(
                        "Name      N  Note", "𝄞 clef  100", "a         7  50%" + Text.printable("\n") + "more");
    }

    @Test
    void longTextIsCutBetweenCharacters() {
        assertThat(TextTable.shorten("𝄞".repeat(6), 6)).isEqualTo("𝄞".repeat(6));
        assertThat(TextTable.shorten("𝄞".repeat(7), 6)).isEqualTo("𝄞𝄞𝄞...");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "user_id=Kunde,1", "my apps/it's", "$(echo no) `echo no` \\ \"", "~", "*", "#a;b&c", "a\tb"})
    void aShellReadsAQuotedWordAsOneWord(String word) throws IOException {
        Process shell = new ProcessBuilder("sh", "-c", "printf '<%s>' " + Shell.quote(word)).start();

        assertThat(shell.getInputStream()).hasContent("<" + Text.printable(word) + ">");
    }
}
