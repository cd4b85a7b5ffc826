package org.djplus.graphwalker.internal.host;

import org.graphwalker.core.machine.SimpleMachine;

/** What a generator can learn only from the stack. */
public final class Callers {
    private Callers() {
    }

    /** Whether the machine is asking in the middle of a step. */
    public static boolean isTakingAStep() {
        return StackWalker.getInstance().walk(frames -> frames.anyMatch(frame ->
            frame.getClassName().equals(SimpleMachine.class.getName()) && frame.getMethodName().equals("getNextStep")));
    }

    /** Whether the question comes from a client of the REST or WebSocket service. */
    public static boolean isClient() {
        return StackWalker.getInstance().walk(frames -> frames.anyMatch(frame ->
            frame.getClassName().matches("org\\.graphwalker\\.(restful|websocket)\\..*")));
    }
}
