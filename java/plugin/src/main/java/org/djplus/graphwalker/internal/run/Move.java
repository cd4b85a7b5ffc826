package org.djplus.graphwalker.internal.run;

import org.djplus.graphwalker.DjplusException;
import org.djplus.graphwalker.internal.host.ModelElement;

/** A step that is still to be taken. */
final class Move {
    final ModelElement step;
    /** Another test ends before this step. */
    final boolean restarts;
    /** What the step's guard threw, if it did. The step is then not taken. */
    final DjplusException failure;

    Move(ModelElement step, boolean restarts) {
        this(step, restarts, null);
    }

    Move(ModelElement step, boolean restarts, DjplusException failure) {
        this.step = step;
        this.restarts = restarts;
        this.failure = failure;
    }
}
