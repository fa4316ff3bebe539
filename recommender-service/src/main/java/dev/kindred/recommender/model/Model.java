package dev.kindred.recommender.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.recommender.engine.source.Sources;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Node;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** The global cache's one value: everything that ranking needs apart from a user's live history. Immutable. */
public final class Model {
    /** Releases whose formats differ keep their models apart, and each builds its own. */
    @Internal
    public static final int FORMAT = 10_000 * Sources.STANDARD.fingerprint() + 2_000 + Recommender.FORMAT;

    /**
     * Where a model came from.
     *
     * @param catalogueRevision the last change to the items that it holds
     */
    public record Origin(long version, Instant builtAt, String builtBy, double buildSeconds, long catalogueRevision) {
        /** Of a build that ends now, on this node. */
        @Internal
        public static Origin now(Node node, long version, long startNanos, long catalogueRevision) {
            return new Origin(
                    version,
                    node.clock().instant().truncatedTo(ChronoUnit.MILLIS),
                    node.cluster().self().address(),
                    Duration.ofNanos(System.nanoTime() - startNanos).toMillis() / 1000.0,
                    catalogueRevision);
        }
    }

    private final Origin origin;
    private final String logPosition;
    private final Optional<TrainingPart> part;
    private final IdTable users;
    private final ItemTable items;
    private final Recommender recommender;

    @Internal
    public Model(
            Origin origin,
            String logPosition,
            Optional<TrainingPart> part,
            IdTable users,
            ItemTable items,
            Recommender recommender) {
        this.part = part;
        this.origin = origin;
        this.logPosition = logPosition;
        this.users = users;
        this.items = items;
        this.recommender = recommender;
    }

    public Origin origin() {
        return origin;
    }

    /** Tells the events that it was built from from those that came after. */
    String logPosition() {
        return logPosition;
    }

    Optional<TrainingPart> part() {
        return part;
    }

    /** How many updates have followed the last full build. */
    @Internal
    public int updates() {
        return recommender.updates();
    }

    public IdTable users() {
        return users;
    }

    public IdTable itemIds() {
        return items.ids();
    }

    ItemTable items() {
        return items;
    }

    public Recommender recommender() {
        return recommender;
    }

    @Internal
    public void writeTo(OutputStream stream) throws IOException {
        sectionOf(origin, logPosition, part, users.packed(), items.section(), out -> recommender.writeTo(out.stream()))
                .writeTo(new BinaryWriter(stream));
    }

    /** The stored form, from parts that need not be in memory. */
    @Internal
    public static Section sectionOf(
            Origin origin,
            String logPosition,
            Optional<TrainingPart> part,
            PackedBytes users,
            Section items,
            Section recommender) {
        Section head = writer -> {
            DataOutputStream out = new DataOutputStream(writer.stream());
            out.writeInt(FORMAT);
            out.writeUTF(Json.writeString(origin));
            writer.writeText(logPosition);
            out.writeUTF(part.map(Json::writeString).orElse(""));
            users.writeTo(out);
        };
        return Section.of(head, items, recommender);
    }

    @Internal
    public static Model readFrom(InputStream stream) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        int format = in.readInt();
        if (format != FORMAT) {
            throw new IOException("the model has format " + format + ", not " + FORMAT);
        }
        Origin origin = Json.readOwn(in.readUTF().getBytes(UTF_8), Origin.class);
        return new Model(
                origin,
                new BinaryReader(in).readText(),
                Optional.of(in.readUTF())
                        .filter(json -> !json.isEmpty())
                        .map(json -> Json.readOwn(json.getBytes(UTF_8), TrainingPart.class)),
                new IdTable(PackedBytes.readFrom(in)),
                ItemTable.readFrom(in),
                Recommender.readFrom(in));
    }
}
