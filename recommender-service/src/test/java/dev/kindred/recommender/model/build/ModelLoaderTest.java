package dev.kindred.recommender.model.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.catalog.CatalogSize;
import org.junit.jupiter.api.Test;

class ModelLoaderTest {
    private static final long STORED = 1L << 30;
    private static final long TWO_MODELS = 2 * CatalogSize.heapOfModel(STORED);

    @Test
    void aModelThatTheBuildersSizedForThisHeapIsLoaded() {
        assertThat(ModelLoader.shortfall(STORED, STORED, heapOfWhichTwoTake(0.89)))
                .isEmpty();
    }

    @Test
    void oneThatDoesNotFitBesideTheServingOneIsRefusedWithAHeapThatWillDo() {
        long heap = heapOfWhichTwoTake(0.91);
        assertThat(ModelLoader.shortfall(STORED, 0, heap)).isEmpty();

        String refusal = ModelLoader.shortfall(STORED, STORED, heap).orElseThrow();

        long advised = Long.parseLong(refusal.replaceAll(".*-Xmx(\\d+)m", "$1")) << 20;
        assertThat(ModelLoader.shortfall(STORED, STORED, advised)).isEmpty();
    }

    private static long heapOfWhichTwoTake(double share) {
        return CatalogSize.SERVER_BYTES + (long) (TWO_MODELS / share);
    }
}
