package dev.kindred.recommender.transfer;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;

/** Compares a file with the catalogue as it was before the import. Each instance serves one file. */
interface StoredCheck<T> {
    void see(T row);

    Optional<String> note(Connection connection) throws SQLException;

    static <T> StoredCheck<T> none() {
        return new StoredCheck<>() {
            @Override
            public void see(T row) {}

            @Override
            public Optional<String> note(Connection connection) {
                return Optional.empty();
            }
        };
    }
}
