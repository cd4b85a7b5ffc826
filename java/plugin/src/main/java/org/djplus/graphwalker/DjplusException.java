package org.djplus.graphwalker;

/** A failure to plan or to walk. The message is one line that names the cause and, where there is one, the remedy. */
public final class DjplusException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * A failure with nothing behind it.
     *
     * @param message the cause and the remedy
     */
    public DjplusException(String message) {
        super(message);
    }

    /**
     * GraphWalker reports only the root cause of a failure, so what lies behind ours is attached as suppressed.
     *
     * @param message the cause and the remedy
     * @param reason what lies behind it
     */
    public DjplusException(String message, Throwable reason) {
        super(message);
        addSuppressed(reason);
    }
}
