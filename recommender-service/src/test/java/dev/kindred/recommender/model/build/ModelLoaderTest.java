package dev.kindred.recommender.model.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.catalog.CatalogSize;
import dev.kindred.recommender.model.store.Chunks;
import org.junit.jupiter.api.Test;

class ModelLoaderTest {
    private static final long STORED = 1L << 30;
    private static final long TWO_MODELS = 2 * CatalogSize.heapOfModel(STORED, 4 * STORED);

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

    @Test
    void whateverServesTheNextModelIsSizedToBeLoadedBesideIt() {
        for (long heap : new long[] {256L << 20, STORED, 64 * STORED}) {
            long room = CatalogSize.storedRoomIn(heap);
            assertThat(ModelLoader.heapForNext(room + Chunks.PAYLOAD_BYTES, heap))
                    .isEqualTo(heap);
            for (long serving = 0; serving < 1.6 * room; serving += room / 10) {
                long next = CatalogSize.storedRoomIn(ModelLoader.heapForNext(serving, heap));
                assertThat(ModelLoader.shortfall(next, serving, heap))
                        .as("%d bytes beside %d in %d", next, serving, heap)
                        .isEmpty();
            }
        }
    }

    private static long heapOfWhichTwoTake(double share) {
        return CatalogSize.SERVER_BYTES + (long) (TWO_MODELS / share);
    }
}
