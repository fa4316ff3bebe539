package dev.kindred.recommender.transfer.table;

import dev.kindred.shared.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An xlsx file. It is read with the JDK's XML parser, because the spreadsheet libraries put no bound on the memory
 * that one cell or the shared strings take.
 */
final class Workbook {
    private static final String FOLDER = "xl/";
    private static final String MAIN = FOLDER + "workbook.xml";
    private static final String RELATIONS = FOLDER + "_rels/workbook.xml.rels";

    private record Sheet(String name, String path, boolean visible) {}

    private final Archive archive;
    private final List<Sheet> sheets = new ArrayList<>();
    private final SharedStrings strings = new SharedStrings();
    private final CellStyles styles = new CellStyles();
    private boolean from1904;

    private Workbook(Archive archive) {
        this.archive = archive;
    }

    /** Null if the archive is something else. */
    static @Nullable Workbook in(Archive archive) throws IOException {
        if (!archive.has(MAIN)) {
            return null;
        }
        Workbook workbook = new Workbook(archive);
        workbook.readSheetList(workbook.readRelations());
        return workbook;
    }

    /** Reads the parts that all sheets share, and returns the sheets' paths by id. */
    private Map<String, String> readRelations() throws IOException {
        Map<String, String> sheetPaths = new HashMap<>();
        Map<String, String> sharedPaths = new HashMap<>();
        try (XmlPart part = new XmlPart(archive.open(RELATIONS))) {
            while (part.find("Relationship", "")) {
                String target = part.attribute("Target");
                String path = target.startsWith("/") ? target.substring(1) : FOLDER + target;
                String type = part.attribute("Type");
                if (type.endsWith("/worksheet")) {
                    sheetPaths.put(part.attribute("Id"), path);
                } else {
                    sharedPaths.put(type.substring(type.lastIndexOf('/') + 1), path);
                }
            }
        }
        readIfPresent(sharedPaths.get("sharedStrings"), strings::read);
        readIfPresent(sharedPaths.get("styles"), styles::read);
        return sheetPaths;
    }

    private void readIfPresent(@Nullable String path, Consumer<XmlPart> reader) throws IOException {
        if (path != null && archive.has(path)) {
            try (XmlPart part = new XmlPart(archive.open(path))) {
                reader.accept(part);
            }
        }
    }

    private void readSheetList(Map<String, String> paths) throws IOException {
        try (XmlPart part = new XmlPart(archive.open(MAIN))) {
            for (String name = part.nextWithin("sheets"); name != null; name = part.nextWithin("sheets")) {
                String path = paths.get(part.attribute("id"));
                if (name.equals("workbookPr")) {
                    from1904 = part.attribute("date1904").matches("1|true");
                } else if (name.equals("sheet") && path != null) {
                    sheets.add(new Sheet(
                            part.attribute("name"),
                            path,
                            part.attribute("state").matches("|visible")));
                }
            }
        }
    }

    /** The named sheet, or else all that are not hidden. */
    List<Dialect> sheets(@Nullable String wanted) {
        List<Dialect> found = sheets.stream()
                .filter(sheet -> wanted == null ? sheet.visible() : sheet.name().equalsIgnoreCase(wanted))
                .map(sheet -> Dialect.of(Format.XLSX, sheet.name()))
                .toList();
        if (found.isEmpty() && wanted != null) {
            String names =
                    sheets.stream().map(sheet -> Text.quote(sheet.name())).collect(Collectors.joining(", "));
            throw Refusals.of("unknown_sheet", "the workbook has no sheet " + Text.quote(wanted) + ", only " + names);
        }
        if (found.isEmpty()) {
            throw Refusals.empty();
        }
        return found;
    }

    Table open(String name) throws IOException {
        Sheet named = sheets.stream()
                .filter(sheet -> sheet.name().equals(name))
                .findFirst()
                .orElseThrow();
        return new SheetTable(new XmlPart(archive.open(named.path())), strings, styles, from1904);
    }
}
