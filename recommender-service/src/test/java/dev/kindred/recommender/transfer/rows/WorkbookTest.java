package dev.kindred.recommender.transfer.rows;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.transfer.table.Hints;
import dev.kindred.shared.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
    private static final String STRINGS = "<si><t>user</t></si><si><t>item</t></si><si><t>time</t></si>";
    private static final String HEADER = "<row><c t='s'><v>0</v></c><c t='s'><v>1</v></c><c t='s'><v>2</v></c></row>";

    /** Written by a spreadsheet library, with a cover, a hidden draft, two years of ratings and a catalogue. */
    private static byte[] shop() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "Test", "1.0")) {
            workbook.newWorksheet("Cover").value(0, 0, "Our shop");
            ratings(workbook.newWorksheet("Draft"), "nobody").setVisibilityState(VisibilityState.HIDDEN);
            ratings(workbook.newWorksheet("2024"), "zoë");
            ratings(workbook.newWorksheet("2025"), "yan");
            Worksheet items = workbook.newWorksheet("Catalogue");
            header(items, 0, "SKU", "Title", "Hidden", "Price", "Released");
            items.value(1, 1, 1_234_567_890_123L);
            items.value(1, 2, 1984);
            items.value(1, 3, true);
            items.value(1, 4, 0.1 + 0.2);
            items.style(1, 4).format("0.00 \"dollars\";[Red]-0.00").set();
            items.value(1, 5, LocalDate.of(2024, 3, 4));
            items.style(1, 5).format("d/m/yy").set();
        }
        return bytes.toByteArray();
    }

    private static Worksheet ratings(Worksheet sheet, String user) {
        sheet.value(0, 0, "Ratings");
        header(sheet, 2, "User ID", "Movie ID", "Rating", "Date");
        sheet.value(3, 1, user);
        sheet.value(3, 2, 7);
        sheet.style(3, 2).format("000").set();
        sheet.value(3, 3, 4.5);
        sheet.value(3, 4, LocalDateTime.of(2024, 3, 4, 10, 30, 7));
        sheet.style(3, 4).format("dd/mm/yyyy hh:mm").set();
        sheet.value(5, 1, user);
        sheet.value(5, 2, "008");
        return sheet;
    }

    private static void header(Worksheet sheet, int row, String... names) {
        for (int i = 0; i < names.length; i++) {
            sheet.value(row, 1 + i, names[i]);
        }
    }

    private static byte[] sheet(String rows, String strings) {
        return Packing.workbook(
                "<worksheet><sheetData>" + HEADER + rows + "</sheetData></worksheet>", STRINGS + strings);
    }

    @Test
    void theFirstVisibleSheetWithTheColumnsIsReadAndOthersAreNoted() throws IOException {
        Reading reading = Reading.of(shop());

        assertThat(reading.feedback()).containsExactly("zoë 007 rating 4.5 2024-03-04T10:30:07Z", "zoë 008 like");
        assertThat(reading.understanding().sheet()).isEqualTo("2024");
        assertThat(reading.understanding().headerLine()).isEqualTo(3);
        assertThat(reading.understanding().notes()).singleElement().asString().contains("'2025'", "sheet=");
    }

    @Test
    void aSheetCanBeNamed() throws IOException {
        assertThat(Reading.of(Packing.gzip(shop()))
                        .hints(new Hints(null, null, null, "2025"))
                        .feedback())
                .endsWith("yan 008 like");
        assertThat(Reading.of(shop()).hints(new Hints(null, null, null, "2026")).refusal(Reading.FEEDBACK))
                .contains("no sheet '2026', only 'Cover'");
    }

    @Test
    void cellsReadAsTheSpreadsheetShowsThem() throws IOException {
        assertThat(Json.writeString(Reading.of(shop()).items())).isEqualTo("""
                [{"item_id":"1234567890123","title":"1984","genres":[],"tags":[],\
                "attributes":{"price":0.3,"released":"2024-03-04"},"hidden":true}]""");
    }

    @Test
    void richTextFormulasAndThe1904SystemAreRead() {
        String rich = "<si><r><t>a_x000D_</t></r><r><t>b</t></r><rPh><t>reading</t></rPh></si>";
        String row = "<row><c t='s'><v>3</v></c><c t='str'><f>A1</f><v>i</v></c><c s='1'><v>1.5</v></c></row>"
                + "<row><c t='inlineStr'><is><t>u</t></is></c><c><v>1.0E3</v></c></row>";

        assertThat(Reading.of(sheet(row, rich)).feedback())
                .containsExactly("a\rb i like 1904-01-02T12:00:00Z", "u 1000 like");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<row><c t='s'><v>99</v></c></row>",
                "<row><c><v>1e999999999</v></c></row>",
                "<row r='x'/>",
                "<row>",
                "&oops;"
            })
    void aDamagedSheetIsRefused(String row) {
        assertThat(Reading.of(sheet(row, "")).refusal(Reading.FEEDBACK))
                .contains("422 invalid_file: the workbook is damaged");
    }

    @Test
    void theDecimalMarkAppliesToTextCellsOnly() {
        String rows = "<row><c t='str'><v>id</v></c><c t='str'><v>stored</v></c><c t='str'><v>typed</v></c></row>"
                + "<row><c><v>1</v></c><c><v>1.299</v></c><c t='str'><v>1.299</v></c></row>";
        Reading reading =
                Reading.of(Packing.workbook("<worksheet><sheetData>" + rows + "</sheetData></worksheet>", ""));

        assertThat(reading.mark(DecimalMark.COMMA).items().get(0).attributes())
                .hasToString("{\"stored\":1.299,\"typed\":1299}");
    }

    @Test
    void entitiesAreNotExpanded() {
        String sheet = "<!DOCTYPE w [<!ENTITY e 'u'>]><w>" + HEADER
                + "<row><c t='str'><v>&e;</v></c><c><v>1</v></c></row></w>";

        assertThat(Reading.of(Packing.workbook(sheet, STRINGS)).refusal(Reading.FEEDBACK))
                .contains("the workbook is damaged");
    }

    @Test
    void aSmallFileCannotUnpackIntoHugeRowsOrText() {
        String large = "<si><t>" + "x".repeat(900_000) + "</t></si>";

        assertThat(Reading.of(sheet("<row><c t='str'><v>" + "x".repeat(6 << 20) + "</v></c></row>", ""))
                        .refusal(Reading.FEEDBACK))
                .contains("413 too_large: line 2");
        assertThat(Reading.of(sheet("<row>" + "<c t='s'><v>3</v></c>".repeat(9) + "</row>", large))
                        .refusal(Reading.FEEDBACK))
                .contains("413 too_large: line 2");
        assertThat(Reading.of(sheet("<row><c r='ZZZZZZZZ2'/></row>", "")).refusal(Reading.FEEDBACK))
                .contains("16384 columns");
        assertThat(Reading.of(sheet("", large.repeat(57))).refusal(Reading.FEEDBACK))
                .contains("48 MiB of distinct text");
    }
}
