package dev.kindred.shared.bus;

import java.util.Optional;

/** The address of a call names the one instance that it belongs to: {@code kindred.auth.verify@ID}. */
public final class Addresses {
    private static final char AT = '@';

    private Addresses() {}

    static String of(Call<?, ?> call, String peerId) {
        return call.address() + AT + peerId;
    }

    /** Empty for a plain address, such as that of the audit events, which reaches only its own process. */
    public static Optional<String> peerId(String address) {
        int at = address.lastIndexOf(AT);
        return at < 0 ? Optional.empty() : Optional.of(address.substring(at + 1));
    }
}
