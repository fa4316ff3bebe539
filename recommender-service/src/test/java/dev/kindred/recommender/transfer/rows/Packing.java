package dev.kindred.recommender.transfer.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Files inside other files. */
final class Packing {
    private Packing() {}

    /** Each part is a member of its own, as when gzip files are joined. */
    static byte[] gzip(byte[]... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            try (GZIPOutputStream member = new GZIPOutputStream(bytes)) {
                member.write(part);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return bytes.toByteArray();
    }

    static byte[] zip(Map<String, String> files) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> file : new TreeMap<>(files).entrySet()) {
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTimeLocal(LocalDateTime.of(2024, 1, 1, 0, 0));
                zip.putNextEntry(entry);
                zip.write(file.getValue().getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** A workbook of one sheet, in the 1904 date system, whose style 1 is a date. */
    static byte[] workbook(String sheet, String sharedStrings) {
        return zip(Map.of(
                "xl/workbook.xml", """
                <x:workbook xmlns:x="urn:main" xmlns:r="urn:relations"><x:workbookPr date1904="1"/>
                <x:sheets><x:sheet name="Data" r:id="a"/></x:sheets></x:workbook>""",
                "xl/_rels/workbook.xml.rels", """
                <Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/data.xml"/>
                <Relationship Id="b" Type="x/sharedStrings" Target="strings.xml"/>
                <Relationship Id="c" Type="x/styles" Target="styles.xml"/></Relationships>""",
                "xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>",
                "xl/strings.xml", "<sst>" + sharedStrings + "</sst>",
                "xl/data.xml", sheet));
    }
}
