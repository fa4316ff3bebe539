package dev.kindred.recommender.transfer.rows;

import dev.kindred.shared.Problem;
import java.util.List;

/**
 * What reading a file came to.
 *
 * @param imported the sound rows
 * @param skipped the bad rows
 * @param errors the first of the bad rows
 */
public record Outcome(long imported, long skipped, List<Problem.Cause> errors) {}
