package dev.kindred.standalone.cli;

import dev.kindred.shared.Text;
import java.util.regex.Pattern;

/** Writes commands for a person to paste into a POSIX shell. */
final class Shell {
    private static final Pattern PLAIN = Pattern.compile("[\\w@%+=:,./-]+");

    private Shell() {}

    /** A word may come from an imported file, so nothing in it may run, or steer the terminal. */
    static String quote(String word) {
        return PLAIN.matcher(word).matches() ? word : "'" + Text.printable(word).replace("'", "'\\''") + "'";
    }
}
