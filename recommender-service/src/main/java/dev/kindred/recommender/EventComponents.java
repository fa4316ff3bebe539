package dev.kindred.recommender;

import dev.kindred.recommender.alias.Aliases;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.event.EventTypeStore;
import dev.kindred.recommender.event.ListCredits;
import dev.kindred.recommender.event.UserEvents;
import dev.kindred.recommender.feedback.AliasKeeper;
import dev.kindred.recommender.feedback.FeedbackRecorder;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.feedback.ShopOrders;
import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.gateway.api.EventsApi;
import dev.kindred.recommender.gateway.api.FeedbackApi;
import dev.kindred.recommender.gateway.api.SegmentApi;
import dev.kindred.recommender.gateway.api.UsersApi;
import dev.kindred.recommender.gateway.auth.Authenticator;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.QueuedApi;
import dev.kindred.recommender.load.FairQueue;
import dev.kindred.recommender.segment.IncomingLog;
import dev.kindred.recommender.segment.SegmentReceiver;
import dev.kindred.recommender.user.UserAttributeStore;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import java.time.Clock;
import java.util.List;

/** Wires together what takes events: feedback, Segment's messages, a shop's orders, and the aliases that all of them obey. */
final class EventComponents implements AutoCloseable {
    private final Node node;
    private final Sql sql;
    private final Changes changes;
    private final FairQueue queries;
    private final UserFeedback users;
    private final UserAttributeStore attributes;
    private final Aliases aliases;
    private final AliasKeeper keeper;
    private final IncomingLog incoming;

    /** Blocks. */
    EventComponents(Node node, Sql sql, Changes changes, FairQueue queries) {
        this.node = node;
        this.sql = sql;
        this.changes = changes;
        this.queries = queries;
        this.users = new UserFeedback(sql, changes);
        this.attributes = new UserAttributeStore(node, sql, changes);
        this.aliases = new Aliases(sql, queries);
        this.keeper = new AliasKeeper(node, sql, changes, aliases, users);
        this.incoming = new IncomingLog(node, sql, changes);
    }

    UserFeedback users() {
        return users;
    }

    UserAttributeStore attributes() {
        return attributes;
    }

    Aliases aliases() {
        return aliases;
    }

    ShopOrders shopOrders() {
        return new ShopOrders(sql, changes, users, node.clock());
    }

    List<Api> apis(
            ItemGuard items,
            EventTypeStore types,
            ListCredits credits,
            RatingRange ratings,
            Authenticator authenticator) {
        Clock clock = node.clock();
        FeedbackRecorder recorder = new FeedbackRecorder(items, changes, types, credits, ratings, node.vertx(), clock);
        return List.of(
                new QueuedApi(new FeedbackApi(recorder, users, authenticator, clock), queries),
                new UsersApi(attributes, queries),
                new QueuedApi(new EventsApi(new UserEvents(sql), users, types), queries),
                new SegmentApi(new SegmentReceiver(recorder, users, sql, incoming, types, ratings, clock), incoming));
    }

    @Override
    public void close() {
        incoming.close();
        keeper.close();
    }
}
