package dev.kindred.auth.mail;

import dev.kindred.auth.account.Email;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.NodeSettings;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.ext.mail.MailClient;
import io.vertx.ext.mail.MailConfig;
import io.vertx.ext.mail.MailMessage;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Sends by SMTP or, in a demo without it, prints. */
public final class Mailer {
    private static final long TIMEOUT_SECONDS = 60;

    private final Node node;
    private final String from;
    private final Optional<MailClient> client;

    public Mailer(Node node, MailSettings settings) {
        this.node = node;
        this.from = settings.from();
        this.client = settings.smtp().map(config -> client(node.vertx(), config));
    }

    /**
     * The client checks the server's name only if it is given no algorithm for that: it replaces any other value with
     * none. It also writes its choice into the configuration, so it gets a copy.
     */
    static MailClient client(Vertx vertx, MailConfig config) {
        return MailClient.create(vertx, new MailConfig(config).setHostnameVerificationAlgorithm(""));
    }

    public boolean isAvailable() {
        return client.isPresent() || node.settings().demo();
    }

    /** The absolute address of a page. Only a demo can be without a public URL, and it is reached where it listens. */
    String link(String path) {
        NodeSettings settings = node.settings();
        return settings.address().link(path).orElseGet(() -> settings.localUrl(settings.port()) + path);
    }

    Future<?> send(Email to, Letter letter) {
        if (client.isEmpty()) {
            return node.vertx().executeBlocking(Executors.callable(() -> print(to, letter)));
        }
        return client.get()
                .sendMail(new MailMessage(from, to.address(), letter.subject(), letter.text()))
                .timeout(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    }

    private static void print(Email to, Letter letter) {
        System.out.printf("%nMail to %s: %s%n%n%s%n", to.address(), letter.subject(), letter.text());
    }
}
