package dev.kindred.shared.bus;

import java.time.Duration;

/**
 * One question that a service answers over the event bus.
 *
 * @param idempotent whether asking twice does no harm, so that a lost answer may be asked for again
 */
public record Call<Q, A>(String address, Class<Q> question, Class<A> answer, Duration timeout, boolean idempotent) {}
