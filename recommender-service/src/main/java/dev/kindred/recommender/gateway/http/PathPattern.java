package dev.kindred.recommender.gateway.http;

import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A route's path, such as {@code /items/{item_id}}, against paths as they were sent. Those may end in one slash. */
final class PathPattern {

    private final List<String> segments;

    PathPattern(String path) {
        segments = Stream.of(path.split("/")).filter(not(String::isEmpty)).toList();
    }

    /** Has no groups: for any, the router would decode the path and the whole query, and so make two broken ids one. */
    String regex() {
        return segments.stream()
                .map(segment -> segment.startsWith("{") ? "/[^/]+" : Pattern.quote("/" + segment))
                .collect(joining("", "", "/?"));
    }

    /** The same test as {@link #regex}, which allocates nothing. */
    boolean matches(String path) {
        int at = 0;
        for (String segment : segments) {
            int start = at + 1;
            boolean parameter = segment.charAt(0) == '{';
            if (start >= path.length() || path.charAt(at) != '/' || !(parameter || path.startsWith(segment, start))) {
                return false;
            }
            at = parameter ? endOfSegment(path, start) : start + segment.length();
            if (at == start) {
                return false;
            }
        }
        return at == path.length() || (at + 1 == path.length() && path.charAt(at) == '/');
    }

    private static int endOfSegment(String path, int start) {
        int slash = path.indexOf('/', start);
        return slash < 0 ? path.length() : slash;
    }

    /** The raw text of a path parameter. Counts from the end, because a prefix may or may not stand in front. */
    String segment(String path, String name) {
        int end = path.endsWith("/") ? path.length() - 1 : path.length();
        for (int index = segments.size() - 1; index >= 0; index--) {
            int start = path.lastIndexOf('/', end - 1) + 1;
            String segment = segments.get(index);
            if (segment.charAt(0) == '{' && segment.length() == name.length() + 2 && segment.startsWith(name, 1)) {
                return path.substring(start, end);
            }
            end = start - 1;
        }
        throw new IllegalArgumentException(segments + " has no parameter " + name);
    }
}
