package dev.kindred.standalone.cli;

/** Why a command could not do its job, printed as it is, without a stack trace. */
public final class CommandFailure extends RuntimeException {
    public CommandFailure(String message) {
        super(message);
    }

    public CommandFailure(String message, Throwable cause) {
        super(message, cause);
    }
}
