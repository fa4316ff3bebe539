package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.ClassicWeights;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Quality;
import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.Trait;
import dev.kindred.recommender.engine.TunedSettings;
import dev.kindred.recommender.engine.Tuning;
import dev.kindred.recommender.engine.Validation;
import dev.kindred.recommender.engine.activity.Activity;
import dev.kindred.recommender.engine.blend.BlendModel;
import dev.kindred.recommender.engine.blend.BlendParts;
import dev.kindred.recommender.engine.blend.LabelVectors;
import dev.kindred.recommender.engine.classic.ClassicModel;
import dev.kindred.recommender.engine.classic.UserNeighbours;
import dev.kindred.recommender.engine.cohort.Cohorts;
import dev.kindred.recommender.engine.cohort.Interests;
import dev.kindred.recommender.engine.list.PopularityRanking;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.ranker.RankingModels;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.source.Habits;
import dev.kindred.recommender.engine.source.Sources;
import dev.kindred.recommender.engine.source.VisitGraphs;
import dev.kindred.recommender.engine.text.Descriptions;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The binary form of a model: a header, then little-endian numbers and arrays. What is quick to derive is left out.
 * Settings and traits are stored by name. Any change to the layout, or to what a stored number means, takes a new
 * format number.
 */
@Internal
public final class ModelFormat {
    private static final int MAGIC = 0x4B4E524B;
    public static final int FORMAT = 5;

    private ModelFormat() {}

    /** The parts, in their order. */
    record Layout(
            Section data,
            Tuning tuning,
            ClassicWeights weights,
            Section contentNeighbours,
            Section blend,
            Section visitGraphs,
            Section habits,
            Section descriptions,
            Section activity,
            Section cohorts,
            Section labels,
            Section rankingModels,
            Section drift) {
        Section whole() {
            return Section.of(
                    out -> out.writeHeader(MAGIC, FORMAT),
                    data,
                    out -> writeTuning(tuning, out),
                    out -> {
                        out.writeDouble(weights.collaborative());
                        out.writeDouble(weights.content());
                        out.writeDouble(weights.popularity());
                    },
                    contentNeighbours,
                    blend,
                    visitGraphs,
                    habits,
                    descriptions,
                    activity,
                    cohorts,
                    labels,
                    rankingModels,
                    drift);
        }
    }

    public static void write(FittedModel model, OutputStream stream) throws IOException {
        sectionOf(model).writeTo(new BinaryWriter(stream));
    }

    public static Section sectionOf(FittedModel model) {
        FeatureStore featureStore = model.featureStore();
        return new Layout(
                        model.data()::writeTo,
                        model.tuning(),
                        model.classic().weights(),
                        model.classic().contentNeighbours()::writeTo,
                        featureStore.blend().parts::writeTo,
                        featureStore.graphs()::writeTo,
                        featureStore.habits()::writeTo,
                        featureStore.descriptions()::writeTo,
                        featureStore.activity()::writeTo,
                        featureStore.cohorts()::writeTo,
                        out -> out.writeLongs(featureStore.interests().labels()),
                        model.rankingModels()::writeTo,
                        model.drift()::writeTo)
                .whole();
    }

    public static FittedModel read(InputStream stream, Sources sources) throws IOException {
        BinaryReader in = new BinaryReader(stream);
        in.expectHeader(MAGIC, FORMAT, "a ranking model");
        try {
            TrainingData data = TrainingData.readFrom(in);
            Tuning tuning = readTuning(in);
            UserNeighbours audience = new UserNeighbours(data.likedItems());
            PopularityRanking popular = PopularityRanking.byFans(audience.userItems());
            ClassicWeights weights = new ClassicWeights(in.readDouble(), in.readDouble(), in.readDouble());
            ClassicModel classic = new ClassicModel(weights, audience, SparseRows.readFrom(in), popular);
            BlendParts parts = BlendParts.readFrom(in);
            BlendModel tuned = new BlendModel(parts, tuning.settings(), new LabelVectors(data.features()), popular);
            FeatureStore featureStore = new FeatureStore(
                    sources,
                    tuned,
                    VisitGraphs.readFrom(in),
                    Habits.readFrom(in),
                    Descriptions.readFrom(in),
                    Activity.readFrom(in),
                    Cohorts.readFrom(in),
                    new Interests(in.readLongs(), data.features(), popular),
                    IntList.of());
            return new FittedModel(
                    data, tuning, classic, featureStore, RankingModels.readFrom(in, sources), Drift.readFrom(in));
        } catch (IllegalArgumentException | IndexOutOfBoundsException | NegativeArraySizeException e) {
            throw new IOException("the ranking model is damaged: " + e.getMessage(), e);
        }
    }

    private static void writeCounts(Counts counts, BinaryWriter out) throws IOException {
        out.writeInt(counts.users());
        out.writeInt(counts.items());
        out.writeInt(counts.interactions());
    }

    private static Counts readCounts(BinaryReader in) throws IOException {
        return new Counts(in.readInt(), in.readInt(), in.readInt());
    }

    private static void writeTuning(Tuning tuning, BinaryWriter out) throws IOException {
        out.writeInt(Setting.values().length);
        for (Setting setting : Setting.values()) {
            out.writeText(setting.key());
            out.writeDouble(tuning.settings().get(setting));
            out.writeInt(tuning.pinned().contains(setting) ? 1 : 0);
        }
        out.writeInt(tuning.traits().size());
        for (Trait trait : tuning.traits()) {
            out.writeText(trait.name());
        }
        writeCounts(tuning.chosenOn(), out);
        Validation validation = tuning.validation();
        out.writeInt(validation == null ? 0 : validation.users());
        if (validation != null) {
            out.writeInt(validation.k());
            for (Quality quality : List.of(validation.tuned(), validation.classic(), validation.popular())) {
                out.writeDouble(quality.recall());
                out.writeDouble(quality.ndcg());
                out.writeDouble(quality.hitRate());
                out.writeDouble(quality.coverage());
            }
        }
    }

    private static Tuning readTuning(BinaryReader in) throws IOException {
        Map<Setting, Double> values = new EnumMap<>(Setting.class);
        Set<Setting> pinned = EnumSet.noneOf(Setting.class);
        for (int left = in.readInt(); left > 0; left--) {
            Setting setting = Setting.named(in.readText());
            values.put(setting, in.readDouble());
            if (in.readInt() != 0) {
                pinned.add(setting);
            }
        }
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        for (int left = in.readInt(); left > 0; left--) {
            traits.add(Trait.valueOf(in.readText()));
        }
        Counts chosenOn = readCounts(in);
        int users = in.readInt();
        Validation validation = users == 0
                ? null
                : new Validation(users, in.readInt(), readQuality(in), readQuality(in), readQuality(in));
        return new Tuning(new TunedSettings(values), pinned, chosenOn, traits, validation);
    }

    private static Quality readQuality(BinaryReader in) throws IOException {
        return new Quality(in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
    }
}
