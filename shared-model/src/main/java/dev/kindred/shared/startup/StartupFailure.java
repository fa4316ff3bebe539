package dev.kindred.shared.startup;

/** A reason not to start that the operator can mend. It is printed as it is, without a stack trace. */
public final class StartupFailure extends RuntimeException {
    public StartupFailure(String message) {
        super(message);
    }

    public StartupFailure(String message, Throwable cause) {
        super(message, cause);
    }

    public static StartupFailure cannotListen(String host, int port, Throwable cause) {
        return new StartupFailure(
                "cannot listen on " + host + ":" + port + " (KINDRED_HOST, KINDRED_PORT): " + cause.getMessage(),
                cause);
    }
}
