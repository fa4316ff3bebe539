package dev.kindred.bench.serving;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Requests for wrk to send over 32 connections, each for a user picked at random.
 *
 * @param callers a file with a user id, a token and an item id on each line
 * @param writeShare the share of requests that post feedback; the others ask for a list
 * @param path of that list, with {user} for the user
 */
record Load(Path callers, double writeShare, String path) {
    static final int CONNECTIONS = 32;
    static final String QUERY = "?limit=10" + (Boolean.getBoolean("include_seen") ? "&include_seen=true" : "");
    static final String USER = "{user}";
    static final String LIST = "/recommend/" + USER + QUERY;

    private static final Pattern RESULT = Pattern.compile("result (\\S+) (\\S+) (\\S+)");

    /** @param failures responses with an error status, socket errors and timeouts */
    record Result(double perSecond, double p99Millis, long failures) {
        /** The median rate and the median p99, with all failures. */
        static Result median(List<Result> runs) {
            return new Result(
                    middle(runs, Result::perSecond),
                    middle(runs, Result::p99Millis),
                    runs.stream().mapToLong(Result::failures).sum());
        }

        private static double middle(List<Result> runs, ToDoubleFunction<Result> figure) {
            return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
        }

        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%,.0f/s, p99 %.2f ms, %d failures", perSecond, p99Millis, failures);
        }
    }

    Load writing(double share) {
        return new Load(callers, share, path);
    }

    Load asking(String other) {
        return new Load(callers, writeShare, other);
    }

    Result run(Target target, int seconds) throws IOException, InterruptedException {
        return wrk(
                "bench/serving.lua",
                target,
                seconds,
                callers.toString(),
                Double.toString(writeShare),
                path.substring(0, path.indexOf(USER)),
                path.substring(path.indexOf(USER) + USER.length()));
    }

    static Result wrk(String script, Target target, int seconds, String... arguments)
            throws IOException, InterruptedException {
        Stream<String> command = Stream.of(
                "wrk",
                "-t2",
                "-c" + CONNECTIONS,
                "-d" + seconds + "s",
                "--timeout",
                "5s",
                "-s",
                script,
                target.url(),
                "--");
        String output =
                Programs.run(Stream.concat(command, Stream.of(arguments)).toArray(String[]::new));
        Matcher result = RESULT.matcher(output);
        if (!result.find()) {
            throw new IOException("wrk gave no result: " + output);
        }
        return new Result(
                Double.parseDouble(result.group(1)),
                Double.parseDouble(result.group(2)),
                Long.parseLong(result.group(3)));
    }
}
