package dev.kindred.standalone.cluster;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/** Free ports below the range that the system hands out, so that none is taken while its owner restarts. */
final class Ports {
    private static final AtomicInteger NEXT =
            new AtomicInteger(20_000 + 100 * (int) (ProcessHandle.current().pid() % 100));

    private Ports() {}

    static int next() {
        int port = NEXT.getAndIncrement();
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException taken) {
            return next();
        }
    }
}
