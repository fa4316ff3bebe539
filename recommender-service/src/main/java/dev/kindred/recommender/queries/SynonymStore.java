package dev.kindred.recommender.queries;

import dev.kindred.recommender.change.Replicated;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.function.Supplier;

/** Stores synonyms. A change is in force on every instance before it is acknowledged. */
@Internal
public final class SynonymStore implements Supplier<Synonyms> {
    private static final int MAX_SETS = 5_000;

    /** @param revisions the sum of the rows' revisions */
    private record Read(Synonyms synonyms, long revisions) {}

    private final Sql sql;
    private final Replicated<Synonyms> synonyms;
    private volatile Read last = new Read(Synonyms.NONE, 0);

    /** Blocks. */
    public SynonymStore(Node node, Sql sql) {
        this.sql = sql;
        this.synonyms = new Replicated<>(node, "synonyms", this::readIfChanged);
    }

    @Override
    public Synonyms get() {
        return synonyms.get();
    }

    private Future<Synonyms> readIfChanged() {
        Read known = last;
        return sql.list(
                        "SELECT count(*) = $1 AND coalesce(sum(revision), 0)::bigint = $2 FROM synonyms",
                        Tuple.of(known.synonyms().sets().size(), known.revisions()),
                        row -> row.getBoolean(0))
                .compose(same -> same.get(0) ? Future.succeededFuture(known.synonyms()) : read());
    }

    private Future<Synonyms> read() {
        return sql.run("SELECT name, words, revision FROM synonyms ORDER BY name", Tuple.tuple())
                .map(rows -> {
                    Synonyms read =
                            new Synonyms(rows.stream().map(SynonymStore::set).toList());
                    Synonyms known = last.synonyms();
                    Synonyms kept = read.equals(known) ? known : read;
                    last = new Read(
                            kept, rows.stream().mapToLong(row -> row.getLong(2)).sum());
                    return kept;
                });
    }

    /** By name. */
    public Future<List<SynonymSet>> list(String after, int limit) {
        return sql.list(
                "SELECT name, words FROM synonyms WHERE name > $1 ORDER BY name LIMIT $2",
                Tuple.of(after, limit),
                SynonymStore::set);
    }

    public Future<SynonymSet> named(String name) {
        return sql.first("SELECT name, words FROM synonyms WHERE name = $1", Tuple.of(name), SynonymStore::set)
                .map(found -> found.orElseThrow(() -> unknown(name)));
    }

    public Future<SynonymSet> put(String name, List<String> words) {
        SynonymSet set = SynonymSet.checked(name, words);
        Tuple parameters = Tuple.of(name, set.words().toArray(String[]::new), MAX_SETS);
        // Writers take turns, or several could each add the last set that fits.
        return synonyms.after(
                        sql.transaction(all -> all.run("LOCK TABLE synonyms IN SHARE ROW EXCLUSIVE MODE", Tuple.tuple())
                                .compose(locked -> all.run("""
                                        INSERT INTO synonyms (name, words)
                                        SELECT $1::text, $2::text[] WHERE (SELECT count(*) FROM synonyms WHERE name <> $1) < $3
                                        ON CONFLICT (name) DO UPDATE SET words = excluded.words, revision = excluded.revision
                                        """, parameters))))
                .map(written -> {
                    if (written.rowCount() == 0) {
                        throw Problem.invalid("name", "is one set too many; " + MAX_SETS + " may be stored");
                    }
                    return set;
                });
    }

    public Future<Void> delete(String name) {
        return synonyms.after(sql.run("DELETE FROM synonyms WHERE name = $1", Tuple.of(name)))
                .compose(deleted ->
                        deleted.rowCount() > 0 ? Future.succeededFuture() : Future.failedFuture(unknown(name)));
    }

    private static SynonymSet set(Row row) {
        return new SynonymSet(row.getString(0), List.of(row.getArrayOfStrings(1)));
    }

    private static Problem unknown(String name) {
        return Problem.notFound("unknown_synonyms", "there is no set of synonyms " + Text.quote(name));
    }
}
