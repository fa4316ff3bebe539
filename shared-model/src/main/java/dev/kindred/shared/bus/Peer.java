package dev.kindred.shared.bus;

import java.util.Set;

/** One running process of the cluster. Its id is new at every start. */
public record Peer(String id, String address, Set<Role> roles) {}
