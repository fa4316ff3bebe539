package dev.kindred.standalone.demo;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/**
 * Made-up films and viewers, the same on every run. Each viewer favours one theme of one genre and has a lesser liking
 * for another genre; they mostly watch what they favour, and rate what they stumble on poorly.
 */
public record DemoData(List<Film> films, List<Rating> ratings) {
    public static final String FIRST_USER = "user-1";
    private static final long SEED = 20_240_101;
    private static final int USERS = 800;
    private static final int FEWEST_RATINGS = 12;
    private static final int MOST_RATINGS = 40;
    private static final int FIRST_YEAR = 1975;
    private static final int YEARS = 50;
    private static final int SHORTEST_MINUTES = 80;
    private static final int LONGEST_MINUTES = 160;
    private static final Duration SPAN = Duration.ofDays(90);
    private static final double SECOND_GENRE_SHARE = 0.25;
    private static final double THEME_SHARE = 0.4;
    private static final double GENRE_SHARE = 0.72;
    private static final double LIKED_SHARE = 0.9;

    public record Film(String itemId, String title, List<String> genres, List<String> tags, Details attributes) {}

    public record Details(int year, int minutes, boolean synthetic) {}

    public record Rating(String userId, String itemId, double rating, Instant timestamp) {}

    public static DemoData generate(Instant now) {
        Random random = new Random(SEED);
        List<List<Film>> shelves = new ArrayList<>();
        List<Film> films = new ArrayList<>();
        for (Taste taste : Taste.ALL) {
            shelves.add(films(taste, random));
            films.addAll(shelves.get(shelves.size() - 1));
        }
        List<Rating> ratings = new ArrayList<>();
        for (int user = 0; user < USERS; user++) {
            ratings.addAll(ratings(user, shelves, now, random));
        }
        return new DemoData(films, ratings);
    }

    private static List<Film> films(Taste taste, Random random) {
        List<Film> films = new ArrayList<>();
        for (String adjective : taste.adjectives()) {
            for (String noun : taste.nouns()) {
                String name = adjective + " " + noun;
                String second = pick(Taste.ALL, random).genre();
                boolean mixed = random.nextDouble() < SECOND_GENRE_SHARE && !second.equals(taste.genre());
                Details details = new Details(
                        FIRST_YEAR + random.nextInt(YEARS), random.nextInt(SHORTEST_MINUTES, LONGEST_MINUTES), true);
                films.add(new Film(
                        name.toLowerCase(Locale.ROOT).replace(' ', '-'),
                        "The " + name + " (" + details.year() + ")",
                        mixed ? List.of(taste.genre(), second) : List.of(taste.genre()),
                        List.of(taste.themes()
                                .get(taste.nouns().indexOf(noun)
                                        % taste.themes().size())),
                        details));
            }
        }
        Collections.shuffle(films, random);
        return films;
    }

    private static Collection<Rating> ratings(int user, List<List<Film>> shelves, Instant now, Random random) {
        List<Film> favourites = shelves.get(user % shelves.size());
        List<String> theme = pick(favourites, random).tags();
        List<Film> themed =
                favourites.stream().filter(film -> film.tags().equals(theme)).toList();
        List<Film> lesser = pick(shelves, random);
        Map<String, Rating> ratings = new LinkedHashMap<>();
        for (int wanted = random.nextInt(FEWEST_RATINGS, MOST_RATINGS); ratings.size() < wanted; ) {
            double mood = random.nextDouble();
            boolean liked = mood < LIKED_SHARE;
            List<Film> shelf = !liked
                    ? pick(shelves, random)
                    : mood < THEME_SHARE ? themed : mood < GENRE_SHARE ? favourites : lesser;
            // Squaring crowds the picks towards the front of a shelf, which makes hits and a long tail.
            Film film = shelf.get((int) (Math.pow(random.nextDouble(), 2) * shelf.size()));
            double stars = (liked ? random.nextInt(7, 11) : random.nextInt(2, 6)) / 2.0;
            Instant time = now.minusSeconds(random.nextLong(SPAN.toSeconds())).truncatedTo(ChronoUnit.SECONDS);
            ratings.putIfAbsent(film.itemId(), new Rating("user-" + (user + 1), film.itemId(), stars, time));
        }
        return ratings.values();
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
