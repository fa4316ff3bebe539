package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.api.Uploads;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.bus.Bus;
import io.vertx.core.Future;
import java.util.List;

/** Files of accounts. */
final class AccountImportApi implements Api {
    private final Bus bus;
    private final Authenticator authenticator;
    private final Uploads uploads;

    AccountImportApi(Bus bus, Authenticator authenticator, Uploads uploads) {
        this.bus = bus;
        this.authenticator = authenticator;
        this.uploads = uploads;
    }

    @Override
    public List<Route> routes() {
        return List.of(Uploads.route("/import/accounts", Policy.PRIVILEGED, this::read));
    }

    @Override
    public String description() {
        return "auth-import";
    }

    private Future<Reply> read(Request request) {
        AccountImport work = new AccountImport(bus, authenticator.caller(request));
        return uploads.read(request, new AccountSchema(), work::run).map(Replies::confidential);
    }
}
