package dev.kindred.shared.bus;

import java.util.Set;

/**
 * What two instances tell each other every second, as the question and as the answer.
 *
 * @param sequence grows with each greeting, so that one that was overtaken can be told
 * @param answers the addresses of the calls that the sender takes
 * @param unheard the number of the sender's latest news that may not have reached the receiver
 * @param leaving whether the sender has stopped in good order, with all its news told
 */
record Greeting(Location from, long sequence, Set<String> answers, long unheard, boolean leaving) {}
