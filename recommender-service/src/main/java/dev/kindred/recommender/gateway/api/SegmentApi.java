package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.segment.Delivery;
import dev.kindred.recommender.segment.IncomingLog;
import dev.kindred.recommender.segment.SegmentReceiver;
import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import java.util.List;
import java.util.stream.Stream;

/** Events in Segment's format, which RudderStack shares. */
@Internal
public final class SegmentApi implements Api {
    /** RudderStack's limit for a batch. Its clients send the key in a header. */
    private static final int MAX_BYTES = 4 << 20;

    /** Segment's limit, for a body that must be read before its sender is known. */
    private static final int MAX_BYTES_OF_A_STRANGER = 512 << 10;

    private final SegmentReceiver receiver;
    private final IncomingLog log;

    public SegmentApi(SegmentReceiver receiver, IncomingLog log) {
        this.receiver = receiver;
        this.log = log;
    }

    @Override
    public List<Route> routes() {
        Stream<Route> ofBatches = Stream.of("batch", "b", "import", "webhook").map(name -> route(name, "track"));
        // Analytics.js names a call by its first letter.
        Stream<Route> ofCalls = Stream.of("track", "identify", "alias", "page", "screen", "group")
                .flatMap(type -> Stream.of(route(type, type), route(type.substring(0, 1), type)));
        Route incoming = Route.get(
                "/events/incoming", Policy.PRIVILEGED, request -> log.read().map(Reply::json));
        return Stream.concat(Stream.concat(ofBatches, ofCalls), Stream.of(incoming))
                .toList();
    }

    @Override
    public String description() {
        return "segment";
    }

    private Route route(String name, String defaultType) {
        return Route.post("/v1/" + name, Policy.WRITE_KEY, request -> receive(request, defaultType));
    }

    private Future<Reply> receive(Request request, String defaultType) {
        int limit = request.identity().isPrivileged() ? MAX_BYTES : MAX_BYTES_OF_A_STRANGER;
        return request.gzippedOrPlainBody(limit, json -> Delivery.parse(json, defaultType))
                .compose(delivery ->
                        request.writer(delivery.writeKey()).compose(known -> receiver.take(delivery, senderOf(known))))
                .map(Reply::json);
    }

    /** On this route a key acts as a service, so only the verdict tells the two apart. */
    private static SegmentReceiver.Sender senderOf(Request request) {
        return new SegmentReceiver.Sender(
                request.identity(),
                request.verdict().identity().isPrivileged(),
                request.verdict().filter() == null);
    }
}
