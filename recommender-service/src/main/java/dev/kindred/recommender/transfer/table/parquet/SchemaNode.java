package dev.kindred.recommender.transfer.table.parquet;

import dev.kindred.shared.Problem;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** A column or a group of columns. The footer lists them flat, each group before its children. */
record SchemaNode(SchemaElement element, List<SchemaNode> children) {
    static SchemaNode read(Iterator<SchemaElement> elements, int depth) {
        if (depth > ParquetLimits.DEPTH) {
            throw Problem.tooLarge(
                    "the Parquet file's columns are nested deeper than " + ParquetLimits.DEPTH + " levels");
        }
        SchemaElement element = elements.next();
        List<SchemaNode> children = new ArrayList<>();
        for (int i = 0; i < element.getNum_children(); i++) {
            children.add(read(elements, depth + 1));
        }
        return new SchemaNode(element, children);
    }

    String name() {
        return element.getName();
    }

    boolean isRepeated() {
        return element.getRepetition_type() == FieldRepetitionType.REPEATED;
    }

    boolean isList() {
        return wrapsRepetition() && !isMap();
    }

    boolean isMap() {
        return wrapsRepetition()
                && element.getConverted_type() != ConvertedType.LIST
                && children.get(0).children().size() == 2;
    }

    private boolean wrapsRepetition() {
        return (element.isSetConverted_type() || element.isSetLogicalType())
                && children.size() == 1
                && children.get(0).isRepeated();
    }

    List<Type> childTypes() {
        return children.stream().map(SchemaNode::type).toList();
    }

    private Type type() {
        Type.Repetition repetition =
                Type.Repetition.valueOf(element.getRepetition_type().name());
        if (!children.isEmpty()) {
            return new GroupType(repetition, name(), childTypes());
        }
        String stored = element.getType().name();
        ParquetLimits.require(element.getType_length() >= 0 && element.getType_length() <= ParquetLimits.ROW_BYTES);
        return new PrimitiveType(
                repetition,
                stored.equals("BYTE_ARRAY") ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(stored),
                element.getType_length(),
                name());
    }
}
