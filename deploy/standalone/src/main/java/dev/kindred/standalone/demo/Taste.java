package dev.kindred.standalone.demo;

import java.util.List;

/** One group of the demo's films, and of the viewers who favour them. A title is an adjective and a noun. */
record Taste(String genre, List<String> themes, List<String> adjectives, List<String> nouns) {
    static final List<Taste> ALL = List.of(
            of(
                    "Science Fiction",
                    "space travel,robots,time loops",
                    "Last,Silent,Distant,Frozen,Seventh,Artificial,Drifting,Binary",
                    "Orbit,Starship,Android,Colony,Signal,Nebula,Moon Base,Wormhole"),
            of(
                    "Romance",
                    "second chances,weddings,letters",
                    "Summer,Unsent,Parisian,Accidental,Tender,Borrowed,Autumn,Secret",
                    "Kiss,Love Letter,Waltz,Wedding,Promise,Valentine,Serenade,Honeymoon"),
            of(
                    "Crime",
                    "heists,detectives,courtroom",
                    "Perfect,Crooked,Missing,Cold,Double,Downtown,Unsolved,Guilty",
                    "Alibi,Heist,Witness,Verdict,Detective,Ransom,Informant,Getaway"),
            of(
                    "Comedy",
                    "office life,road trips,family chaos",
                    "Worst,Awkward,Unofficial,Emergency,Very Long,Backup,Clumsy,Surprise",
                    "Roommate,Road Trip,Intern,Reunion,Best Man,Vacation,Dinner Party,Mascot"),
            of(
                    "Horror",
                    "ghosts,monsters,isolation",
                    "Whispering,Hollow,Cursed,Nameless,Pale,Buried,Crawling,Sleepless",
                    "Attic,Cellar,Doll,Asylum,Scarecrow,Séance,Crypt,Lodger"),
            of(
                    "Fantasy",
                    "dragons,magic schools,quests",
                    "Enchanted,Ember,Forgotten,Silver,Elder,Stolen,Glass,Thorned",
                    "Crown,Dragon,Spellbook,Kingdom,Sorceress,Sword,Griffin,Tower"),
            of(
                    "Documentary",
                    "wildlife,food,music history",
                    "Living,Hidden,Vanishing,Real,Working,Wild,Untold,Changing",
                    "Reef,Harvest,Orchestra,Glacier,Beehive,Kitchen,Migration,Archive"),
            of(
                    "Animation",
                    "talking animals,friendship,sing-along",
                    "Little,Brave,Flying,Fluffy,Singing,Curious,Tiny,Bouncing",
                    "Penguin,Teapot,Otter,Tugboat,Hedgehog,Balloon,Dinosaur,Firefly"));

    private static Taste of(String genre, String themes, String adjectives, String nouns) {
        return new Taste(genre, List.of(themes.split(",")), List.of(adjectives.split(",")), List.of(nouns.split(",")));
    }
}
