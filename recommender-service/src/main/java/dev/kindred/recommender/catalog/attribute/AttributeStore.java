package dev.kindred.recommender.catalog.attribute;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.change.Replicated;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Describes the catalogue's attributes, and keeps their settings. A change is in force everywhere when it completes. */
@Internal
public final class AttributeStore implements Supplier<AttributeSettings> {
    private static final int MAX_SETTINGS = 1_000;

    /**
     * @param type the JSON type that most items give it; null if none has it
     * @param searchable whether search reads it, as it was marked or for its role
     * @param count the items that have it
     */
    public record Attribute(
            String name,
            @Nullable String type,
            @Nullable AttributeRole role,
            Visibility visibility,
            boolean searchable,
            long count) {}

    private final Sql sql;
    private final Sql scans;
    private final Changes changes;
    private final Replicated<AttributeSettings> settings;

    /**
     * Blocks.
     *
     * @param scans a pool on which reading every item delays nothing else
     */
    public AttributeStore(Node node, Sql sql, Sql scans, Changes changes) {
        this.sql = sql;
        this.scans = scans;
        this.changes = changes;
        this.settings = new Replicated<>(node, "attributes", () -> read(sql));
    }

    /** As they are stored now. */
    public static Future<AttributeSettings> read(Sql sql) {
        return sql.list(
                        """
                        SELECT name, role, visibility, searchable_attributes.name IS NOT NULL
                        FROM attribute_settings LEFT JOIN searchable_attributes USING (name)
                        """,
                        Tuple.tuple(),
                        row -> Map.entry(
                                new AttributeSettings.Stored(row.getString(0), row.getString(1), row.getString(2)),
                                row.getBoolean(3)))
                .map(rows -> new AttributeSettings(
                        rows.stream().map(Map.Entry::getKey).toList(),
                        rows.stream()
                                .filter(Map.Entry::getValue)
                                .map(row -> row.getKey().name())
                                .collect(Collectors.toSet())));
    }

    @Override
    public AttributeSettings get() {
        return settings.get();
    }

    /** Those that an item has or that were set, by name. */
    public Future<List<Attribute>> list(Optional<String> after, int limit) {
        return scans.list("""
                SELECT name, (array_agg(type ORDER BY items DESC, type))[1], sum(items)::bigint
                FROM (SELECT key COLLATE "C" AS name, jsonb_typeof(value) AS type, count(*) AS items
                      FROM items, jsonb_each(attributes) WHERE value <> 'null' GROUP BY 1, 2
                      UNION ALL SELECT name, NULL, 0 FROM attribute_settings) found
                WHERE $1::text IS NULL OR name > $1
                GROUP BY name ORDER BY name LIMIT $2
                """, Tuple.of(after.orElse(null), limit), row -> describe(row.getString(0), row));
    }

    /** @param applyRoles brings the stored items into line with a new role */
    public Future<Attribute> put(String name, AttributeChange change, Supplier<Future<?>> applyRoles) {
        String role = change.storedRole();
        String visibility =
                change.visibility() == null ? null : change.visibility().label();
        if (role == null && visibility == null && change.searchable() == null) {
            throw Problem.invalid("the body", "must have a role, a visibility or searchable");
        }
        boolean exclusive = Arrays.stream(AttributeRole.values())
                .anyMatch(known -> known.label().equals(role) && !known.isShared());
        Future<Void> stored = settings.after(
                sql.transaction(both -> store(both, Tuple.of(name, role, visibility, exclusive, change.searchable()))));
        // Roles shape the model, and visibility does not.
        return (role == null
                        ? stored
                        : stored.compose(done -> applyRoles.get().<Void>mapEmpty())
                                .eventually(changes::imported))
                .compose(done -> describe(name));
    }

    private static Future<Void> store(Sql transaction, Tuple change) {
        return transaction
                .run("LOCK TABLE attribute_settings IN EXCLUSIVE MODE", Tuple.tuple())
                .compose(locked -> transaction.first("""
                        WITH displaced AS (UPDATE attribute_settings SET role = 'none' WHERE $4 AND role = $2 AND name <> $1),
                        marked AS (INSERT INTO searchable_attributes SELECT $1 WHERE $5::boolean ON CONFLICT DO NOTHING),
                        unmarked AS (DELETE FROM searchable_attributes WHERE name = $1 AND NOT $5),
                        changed AS (
                            INSERT INTO attribute_settings AS stored VALUES ($1, $2, $3)
                            ON CONFLICT (name) DO UPDATE
                            SET role = coalesce($2, stored.role), visibility = coalesce($3, stored.visibility)
                            WHERE (coalesce($2, stored.role), coalesce($3, stored.visibility)) IS DISTINCT FROM (stored.role, stored.visibility))
                        SELECT count(*) FROM attribute_settings WHERE name <> $1
                        """, change, row -> row.getLong(0)))
                .compose(others -> others.orElseThrow() < MAX_SETTINGS
                        ? Future.succeededFuture()
                        : Future.failedFuture(Problem.invalid(
                                "name", "is one attribute too many; " + MAX_SETTINGS + " may have settings")));
    }

    private Future<Attribute> describe(String name) {
        return scans.first("""
                SELECT NULL, mode() WITHIN GROUP (ORDER BY jsonb_typeof(attributes -> $1)), count(*)
                FROM items WHERE attributes -> $1 <> 'null'
                """, Tuple.of(name), row -> describe(name, row)).map(Optional::orElseThrow);
    }

    private Attribute describe(String name, Row row) {
        AttributeSettings current = get();
        return new Attribute(
                name,
                row.getString(1),
                current.roleOf(name).orElse(null),
                current.visibilityOf(name),
                current.searchable().contains(name)
                        || current.roleOf(name)
                                .filter(AttributeRole::isSearched)
                                .isPresent(),
                row.getLong(2));
    }
}
