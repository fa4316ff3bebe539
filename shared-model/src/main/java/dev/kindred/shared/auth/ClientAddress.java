package dev.kindred.shared.auth;

/**
 * Where a request came from.
 *
 * @param network what rate limits count by: the address itself for IPv4, and its /64 for IPv6
 */
public record ClientAddress(String ip, String network) {}
