package dev.kindred.shared.startup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.FilterReply;
import com.hazelcast.cluster.Member;
import com.hazelcast.map.IMap;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Vault;
import dev.kindred.shared.bus.Call;
import dev.kindred.shared.bus.Contacts;
import dev.kindred.shared.bus.Messaging;
import dev.kindred.shared.bus.Peer;
import dev.kindred.shared.bus.Role;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.DeliveryOptions;
import java.io.IOException;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Stack;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

/** Members in this JVM, on loopback, with no service on top. */
class MembersTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final Call<String, String> ECHO = new Call<>("echo", String.class, String.class, PATIENCE, false);
    private static final String STORE_PASSWORD = "test-only";

    private record Running(Cluster cluster, Vertx vertx, Messaging messaging) {}

    private record Gadget(String text) implements Serializable {}

    @TempDir
    private Path folder;

    private final String clusterName = UUID.randomUUID().toString();
    private final Deque<Running> running = new ArrayDeque<>();

    @AfterEach
    void stop() {
        for (Running member : running) {
            member.vertx().close().await();
            member.cluster().hazelcast().getLifecycleService().terminate();
        }
    }

    @Test
    void membersFoundByNameTalkOverMutualTlsAndOnlyWithThoseOfTheirAuthority() throws Exception {
        Map<String, String> ours = certificate("ours");
        Running auth = start(Role.AUTH, ours);
        auth.messaging().bus().answer(ECHO, Future::succeededFuture).await();
        auth.messaging().invite();

        Running friend = start(Role.RECOMMENDER, ours);
        await().atMost(PATIENCE).until(() -> friend.messaging().bus().isAnswered(ECHO));
        assertThat(friend.messaging().bus().ask(ECHO, "hello").await()).isEqualTo("hello");

        // It trusts the members, so only their check of its certificate keeps it out.
        Map<String, String> theirs = new HashMap<>(certificate("theirs"));
        theirs.put("KINDRED_CLUSTER_TLS_CA", ours.get("KINDRED_CLUSTER_TLS_CA"));
        Running stranger = start(Role.RECOMMENDER, theirs);
        await().atMost(PATIENCE).until(() -> stranger.cluster().peers().size() == 3);
        stranger.messaging().invite();
        assertThat(stranger.messaging().silentPeers()).isEqualTo(2);
        assertThat(stranger.messaging().answeringPeers()).isEmpty();
        assertThat(friend.messaging().answeringPeers())
                .containsExactly(auth.cluster().self());
        assertThatThrownBy(() -> stranger.messaging().bus().ask(ECHO, "hello").await())
                .isInstanceOf(Problem.class);
    }

    @Test
    void aMessageOfAnotherVersionIsRefusedAndOneWithAnAddedFieldIsNot() throws IOException {
        Running member = start(Role.AUTH, Map.of());
        Call<Peer, Peer> call = new Call<>("peer", Peer.class, Peer.class, PATIENCE, false);
        member.messaging().bus().answer(call, Future::succeededFuture).await();
        String newer = "{\"id\": \"a\", \"address\": \"b\", \"roles\": [], \"added\": 1}";
        Function<String, String> answerToVersion = version -> member.vertx()
                .eventBus()
                .request(
                        "peer@" + member.cluster().self().id(),
                        Buffer.buffer(newer),
                        new DeliveryOptions().addHeader("version", version))
                .await()
                .body()
                .toString();
        assertThat(answerToVersion.apply("1")).contains("\"id\":\"a\"");
        assertThat(answerToVersion.apply("2")).contains("version_mismatch");
    }

    @Test
    void serializedJavaObjectsAreNotRead() throws IOException {
        Running member = start(Role.RECOMMENDER, Map.of());
        IMap<String, Object> map = member.cluster().hazelcast().getMap("objects");
        for (Object value : List.of(new Gadget("ours"), new Stack<String>())) {
            map.set("key", value);
            assertThatThrownBy(() -> map.get("key")).hasRootCauseInstanceOf(SecurityException.class);
            assertThatThrownBy(() -> member.vertx().eventBus().send("anywhere", value))
                    .hasMessageContaining("No message codec");
        }
    }

    @Test
    void aPeerThatResetsItsConnectionIsNotLoggedButOtherFaultsOfAConnectionAre() throws Exception {
        Member self =
                start(Role.AUTH, Map.of()).cluster().hazelcast().getCluster().getLocalMember();
        LoggerContext logs = (LoggerContext) LoggerFactory.getILoggerFactory();
        Appender<ILoggingEvent> output = logs.getLogger("ROOT").getAppender("queue");
        Logger connections = logs.getLogger("io.vertx.core.net.impl.ConnectionBase");
        BlockingQueue<FilterReply> decisions = new LinkedBlockingQueue<>();
        Appender<ILoggingEvent> listener = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                decisions.add(output.getFilterChainDecision(event));
            }
        };
        listener.start();
        connections.addAppender(listener);
        try {
            int busPort = Integer.parseInt(self.getAttribute("kindred.bus.port"));
            try (Socket peer = new Socket(InetAddress.getLoopbackAddress(), busPort)) {
                peer.setSoLinger(true, 0);
            }
            assertThat(decisions.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isEqualTo(FilterReply.DENY);

            connections.error("Another fault, logged by a test");
            assertThat(decisions).containsExactly(FilterReply.NEUTRAL);
        } finally {
            connections.detachAppender(listener);
        }
    }

    private Running start(Role role, Map<String, String> given) throws IOException {
        Map<String, String> environment = new HashMap<>(given);
        environment.put("KINDRED_CLUSTER_NAME", clusterName);
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            environment.put("KINDRED_CLUSTER_PORT", Integer.toString(free.getLocalPort()));
        }
        if (!running.isEmpty()) {
            String oldest = running.getLast().cluster().self().address();
            environment.put("KINDRED_CLUSTER_DNS", oldest.replace("127.0.0.1", "localhost"));
        }
        Settings settings = new Settings(environment);
        ClusterSettings read = ClusterSettings.read(settings, Set.of(role));
        settings.check();
        Cluster cluster = Cluster.join(read, Set.of(role), new Vault(List.of("a-secret")), Map.of());
        Contacts contacts = cluster.newContacts();
        Vertx vertx = cluster.startVertx(contacts, Optional.empty());
        running.push(new Running(cluster, vertx, new Messaging(vertx, contacts)));
        running.getFirst().messaging().start();
        return running.getFirst();
    }

    /** The settings for a new self-signed certificate that is its own authority. */
    private Map<String, String> certificate(String name) throws Exception {
        Path store = folder.resolve(name + ".p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        name,
                        "-dname",
                        "CN=" + name,
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        STORE_PASSWORD)
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray());
        String certificate =
                pem(name + ".crt", "CERTIFICATE", keys.getCertificate(name).getEncoded());
        String key = pem(
                name + ".key",
                "PRIVATE KEY",
                keys.getKey(name, STORE_PASSWORD.toCharArray()).getEncoded());
        return Map.of(
                "KINDRED_CLUSTER_TLS_CERT",
                certificate,
                "KINDRED_CLUSTER_TLS_KEY",
                key,
                "KINDRED_CLUSTER_TLS_CA",
                certificate);
    }

    private String pem(String file, String type, byte[] content) throws IOException {
        String text = "-----BEGIN %s-----\n%s\n-----END %s-----\n"
                .formatted(type, Base64.getMimeEncoder().encodeToString(content), type);
        return Files.writeString(folder.resolve(file), text).toString();
    }
}
