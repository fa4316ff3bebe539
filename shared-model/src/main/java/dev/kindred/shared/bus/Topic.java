package dev.kindred.shared.bus;

/** News that every instance of one service must hear. */
public record Topic<M>(String name, Class<M> type, Role audience) {}
