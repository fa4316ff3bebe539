package dev.kindred.bench.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;

/** Runs the tools that the benchmark measures with. */
final class Programs {
    private Programs() {}

    /** What the program printed; fails if it does. */
    static String run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(command[0] + " failed: " + output);
        }
        return output;
    }
}
