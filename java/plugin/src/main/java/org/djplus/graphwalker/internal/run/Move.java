package org.djplus.graphwalker.internal.run;

import org.djplus.graphwalker.internal.host.ModelElement;

/** A step that is still to be taken. */
final class Move {
    final ModelElement step;
    /** Another test ends before this step. */
    final boolean restarts;

    Move(ModelElement step, boolean restarts) {
        this.step = step;
        this.restarts = restarts;
    }
}
