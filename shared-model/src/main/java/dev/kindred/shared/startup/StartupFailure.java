package dev.kindred.shared.startup;

/** A reason not to start that the operator can mend. It is printed as it is, without a stack trace. */
public final class StartupFailure extends RuntimeException {
    public StartupFailure(String message) {
        super(message);
    }

    public StartupFailure(String message, Throwable cause) {
        super(message, cause);
    }
}
