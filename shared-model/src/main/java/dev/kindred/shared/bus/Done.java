package dev.kindred.shared.bus;

/** The question or answer that carries nothing. */
public record Done() {
    public static final Done DONE = new Done();
}
