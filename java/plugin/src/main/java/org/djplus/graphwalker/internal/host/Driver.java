package org.djplus.graphwalker.internal.host;

import java.util.Optional;
import org.graphwalker.core.machine.Context;

/** Answers the questions that a machine puts to a context's generator. */
public interface Driver {
    /** Empty if the context is left to its own generator. */
    Optional<Boolean> hasNextStep(Context context);

    /** False, with no step taken, if the context is left to its own generator. */
    boolean takeStep(Context context);

    /** How much of the suite is walked, from 0 to 1. */
    double fractionWalked();
}
