package dev.kindred.standalone.catalog;

import dev.kindred.shared.startup.DatabaseUrl;
import dev.kindred.standalone.fixture.TestDatabases;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** Databases whose locale is as unhelpful as one can be: lower('I') is a dotless i, and "a" sorts before "B". */
final class TurkishDatabase {
    private TurkishDatabase() {}

    static String create() {
        String plain = TestDatabases.create();
        String name = DatabaseUrl.parse(plain).database();
        try (Connection connection = TestDatabases.connect(plain);
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE DATABASE " + name + "_tr TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'tr'");
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return plain.replace("/" + name + "?", "/" + name + "_tr?");
    }
}
