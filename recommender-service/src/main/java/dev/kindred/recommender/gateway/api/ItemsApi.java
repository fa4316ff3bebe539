package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.catalog.ItemBatch;
import dev.kindred.recommender.catalog.ItemInput;
import dev.kindred.recommender.catalog.ItemPatch;
import dev.kindred.recommender.catalog.ItemStore;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Limits;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Ids;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Supplier;

/** The catalogue. */
public final class ItemsApi implements Api {
    private record Upserted(int upserted) {}

    private record Chosen(@Ids List<String> itemIds) {}

    private record Deleted(int deleted) {}

    private record Changed(int changed) {}

    private final ItemStore store;

    private final Supplier<AttributeSettings> attributes;

    /** @deprecated Knows only the default attribute settings. */
    @Deprecated
    public ItemsApi(ItemStore store) {
        this(store, () -> AttributeSettings.DEFAULTS);
    }

    @Internal
    public ItemsApi(ItemStore store, Supplier<AttributeSettings> attributes) {
        this.store = store;
        this.attributes = attributes;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.post("/items", Policy.EDITOR, this::putMany),
                Route.get("/items/{item_id}", Policy.AUTHENTICATED, this::get),
                Route.put("/items/{item_id}", Policy.EDITOR, this::put),
                Route.patch("/items/{item_id}", Policy.EDITOR, this::patch),
                Route.delete("/items/{item_id}", Policy.EDITOR, this::delete),
                Route.post("/items/delete", Policy.EDITOR, this::deleteMany),
                Route.post("/items/block", Policy.EDITOR, request -> blockMany(request, true)),
                Route.post("/items/unblock", Policy.EDITOR, request -> blockMany(request, false)),
                Route.put("/items/{item_id}/block", Policy.EDITOR, request -> block(request, true)),
                Route.delete("/items/{item_id}/block", Policy.EDITOR, request -> block(request, false)));
    }

    @Override
    public String description() {
        return "items";
    }

    private ItemStore storeOf(Request request) {
        return store.within(KeyFilter.itemsOf(request.verdict()));
    }

    private Future<Reply> get(Request request) {
        return storeOf(request)
                .find(request.path("item_id"), request.identity().mayInspect())
                .map(item -> Reply.json(
                        item.with(attributes.get().shown(item.item(), Visibility.clearanceOf(request.identity())))));
    }

    private Future<Reply> put(Request request) {
        String itemId = request.path("item_id");
        return request.body(json -> ItemInput.parse(itemId, json))
                .compose(storeOf(request)::replace)
                .map(Reply::json);
    }

    private Future<Reply> putMany(Request request) {
        return request.body(json -> ItemBatch.parse(json, Limits.BATCH_ENTRIES))
                .compose(batch -> storeOf(request).put(batch).map(stored -> Reply.json(new Upserted(batch.size()))));
    }

    private Future<Reply> patch(Request request) {
        String itemId = request.path("item_id");
        return request.body(json -> ItemPatch.parse(itemId, json))
                .compose(storeOf(request)::apply)
                .map(Reply::json);
    }

    private Future<Reply> block(Request request, boolean blocked) {
        return storeOf(request).block(request.path("item_id"), blocked).map(Reply.NO_CONTENT);
    }

    private Future<Reply> blockMany(Request request, boolean blocked) {
        return chosen(request)
                .compose(itemIds -> storeOf(request).transact(items -> items.block(itemIds, blocked)))
                .map(changed -> Reply.json(new Changed(changed)));
    }

    private static Future<List<String>> chosen(Request request) {
        return request.json(Chosen.class).map(given -> ListOptions.batch("item_ids", given.itemIds()));
    }

    private Future<Reply> deleteMany(Request request) {
        return chosen(request)
                .compose(itemIds -> storeOf(request).transact(items -> items.delete(itemIds)))
                .map(deleted -> Reply.json(new Deleted(deleted)));
    }

    private Future<Reply> delete(Request request) {
        return storeOf(request).delete(request.path("item_id")).map(Reply.NO_CONTENT);
    }
}
