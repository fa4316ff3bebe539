package dev.kindred.recommender.transfer.rows;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the rows of one kind of file mean. */
public interface Schema<T> {
    List<Field> fields();

    /** @throws BadRow if the row cannot be taken */
    T read(Row row);

    /**
     * Names for the columns of a file without a header, or none if this is not the first row of such a file.
     *
     * @param certain whether the caller said that there is no header
     */
    default List<String> columnsWithoutHeader(List<String> firstRow, boolean certain) {
        return certain ? fields().stream().map(Field::name).toList() : List.of();
    }

    /** Whether columns that are no field become attributes, rather than being passed over. */
    default boolean keepsOtherColumns() {
        return false;
    }

    /** The field that a cell of an unknown column looks like, where losing it would change the row's meaning. */
    default @Nullable Field resembled(Row row, String cell) {
        return null;
    }

    /** Refuses a header that was understood but cannot be meant. Not called if the caller mapped any column. */
    default void checkHeader(List<String> names) {}
}
