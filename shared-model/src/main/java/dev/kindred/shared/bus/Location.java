package dev.kindred.shared.bus;

/** Where a peer's event bus listens. */
public record Location(Peer peer, String host, int port) {}
