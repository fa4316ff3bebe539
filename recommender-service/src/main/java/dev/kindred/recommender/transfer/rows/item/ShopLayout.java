package dev.kindred.recommender.transfer.rows.item;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.recommender.transfer.rows.ItemSchema;
import dev.kindred.recommender.transfer.rows.Lists;
import dev.kindred.recommender.transfer.rows.Row;
import dev.kindred.recommender.transfer.rows.layout.Columns;
import dev.kindred.recommender.transfer.rows.layout.KnownLayout;
import dev.kindred.recommender.transfer.rows.layout.Layout;
import dev.kindred.recommender.transfer.rows.number.Money;
import dev.kindred.recommender.transfer.table.Format;
import dev.kindred.recommender.transfer.table.Spaces;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One entry of layouts/items.yaml, which explains the parts. The columns that it reads become attributes too. */
record ShopLayout(
        String name,
        List<List<String>> marks,
        Map<String, List<String>> fields,
        boolean ownExport,
        boolean xml,
        boolean backslashes,
        List<String> genrePaths,
        List<String> genreLists,
        List<String> tagLists,
        Map<String, List<String>> attributes,
        Map<String, List<String>> hiddenIf,
        Map<String, List<String>> inStockIf,
        List<String> productColumn,
        List<String> parentColumn,
        Map<String, List<String>> parentIf,
        Map<String, String> parentKeys)
        implements KnownLayout {
    static final List<ShopLayout> ALL = List.of(KnownLayout.load("items", ShopLayout[].class));

    private static final Pattern COMMA = Pattern.compile("(?<!\\\\),");
    private static final Pattern NO_FRACTION = Pattern.compile("\\.0{1,9}(e\\+00)?$");
    private static final Pattern NEXT_URL = Pattern.compile(",\\s*(?=https?:)");

    /** Google's categories may be given by number, and shops have a name for having none. */
    private static final Pattern NO_GENRE = Pattern.compile("(?i)\\d*|uncategori[sz]ed");

    static ShopLayout of(Layout layout) {
        return layout.dialect().format() == Format.XML
                ? ALL.stream().filter(ShopLayout::xml).findFirst().orElseThrow()
                : KnownLayout.among(ALL, layout.columns().names());
    }

    /** The layout splits some lists itself, so the option list_separator and its note do not apply to them. */
    @Override
    public Field adapt(Field field) {
        boolean split = (field.equals(ItemSchema.GENRES) && !genreLists.isEmpty())
                || (field.equals(ItemSchema.TAGS) && !tagLists.isEmpty());
        return split ? field.holding(Field.Content.TEXT) : KnownLayout.super.adapt(field);
    }

    /** Sets the genres and the tags, and whether the item is hidden. */
    void label(ItemDraft item, Row row) {
        List<String> genreColumns =
                Stream.concat(genrePaths.stream(), genreLists.stream()).toList();
        if (supplies(row, ItemSchema.GENRES, genreColumns)) {
            item.setGenres(Stream.concat(texts(row, genrePaths), entries(row, genreLists))
                    .filter(NO_GENRE.asMatchPredicate().negate())
                    .flatMap(path -> Lists.split(Markup.unescape(path), ">").stream())
                    .distinct()
                    .toList());
        }
        if (supplies(row, ItemSchema.TAGS, tagLists)) {
            item.setTags(entries(row, tagLists).map(Markup::unescape).distinct().toList());
        }
        if (supplies(row, ItemSchema.HIDDEN, hiddenIf.keySet())) {
            item.setHidden(holds(row, hiddenIf));
        }
    }

    void complete(ItemDraft item, Row row) {
        label(item, row);
        if (texts(row, inStockIf.keySet()).findAny().isPresent()
                && item.attribute("in_stock").isMissingNode()) {
            item.set("in_stock", BooleanNode.valueOf(holds(row, inStockIf)));
        }
        attributes.forEach((attribute, headers) -> {
            if (cells(row, headers).findAny().isPresent()
                    && (item.attribute(attribute).isMissingNode()
                            || headers.stream().anyMatch(attribute::equalsIgnoreCase))) {
                item.set(attribute, attribute(row, attribute));
            }
        });
    }

    /** From the first of its columns that is filled; a missing node if none is. */
    JsonNode attribute(Row row, String attribute) {
        JsonNode value =
                cellOf(row, attribute).map(cell -> Attributes.value(row, cell)).orElse(MissingNode.getInstance());
        JsonNode first = value.isArray() ? value.path(0) : value;
        if (!first.isTextual()) {
            return first;
        }
        String text = backslashes ? first.asText().replace("\\r", "").replace("\\n", "\n") : first.asText();
        return TextNode.valueOf(attribute.endsWith("url") ? NEXT_URL.split(text, 2)[0] : text);
    }

    /** The first of the attribute's columns that is filled. */
    Optional<Row.Other> cellOf(Row row, String attribute) {
        return cells(row, attributes.getOrDefault(attribute, List.of()))
                .filter(cell -> !Attributes.isMissing(row, cell))
                .findFirst();
    }

    /** The file's own column for a field, or the caller's choice of one, goes before the layout's. */
    private static boolean supplies(Row row, Field field, Collection<String> headers) {
        Columns columns = row.columns();
        return row.has(field)
                ? headers.stream().anyMatch(header -> columns.find(header) == columns.positionOf(field))
                : !columns.isMapped(field) && cells(row, headers).findAny().isPresent();
    }

    /** Whether any of the columns holds one of its values. */
    static boolean holds(Row row, Map<String, List<String>> condition) {
        return condition.entrySet().stream()
                .anyMatch(column -> entries(row, List.of(column.getKey()))
                        .map(ShopLayout::keyword)
                        .anyMatch(column.getValue()::contains));
    }

    /** A file that has been through a spreadsheet or pandas may have -1.0 for -1. */
    private static String keyword(String cell) {
        return NO_FRACTION.matcher(Money.amountIn(Field.fold(cell))).replaceFirst("");
    }

    /** The first filled cell of these columns, or empty. */
    static String text(Row row, Collection<String> headers) {
        return texts(row, headers).findFirst().orElse("");
    }

    private static Stream<String> entries(Row row, Collection<String> headers) {
        return texts(row, headers)
                .flatMap(COMMA::splitAsStream)
                .map(entry -> Spaces.trim(entry.replace("\\,", ",")))
                .filter(entry -> !entry.isEmpty());
    }

    private static Stream<String> texts(Row row, Collection<String> headers) {
        return cells(row, headers)
                .flatMap(column -> (column.cell().isArray() ? column.cell().valueStream() : Stream.of(column.cell()))
                        .filter(cell -> !row.isEmpty(cell))
                        .map(cell -> row.checked(column.name(), cell.asText())));
    }

    private static Stream<Row.Other> cells(Row row, Collection<String> headers) {
        return headers.stream().flatMap(header -> Stream.ofNullable(row.under(header)));
    }
}
