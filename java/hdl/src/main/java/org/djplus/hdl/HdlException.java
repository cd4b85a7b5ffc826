package org.djplus.hdl;

/** The design could not be judged: bad input, a missing tool, a compile error, or a simulation that did not end. */
public final class HdlException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    HdlException(String message) {
        super(message);
    }

    HdlException(String message, Throwable cause) {
        super(message, cause);
    }

    /** GraphWalker wraps its errors, and often only the innermost has a message. */
    static HdlException explained(String attempt, Exception error) {
        if (error instanceof HdlException) {
            return (HdlException) error;
        }
        Throwable root = error;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return new HdlException(attempt + ": " + (root.getMessage() == null ? root : root.getMessage()), error);
    }
}
