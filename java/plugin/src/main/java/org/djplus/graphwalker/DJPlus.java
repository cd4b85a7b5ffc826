package org.djplus.graphwalker;

import org.graphwalker.core.condition.StopCondition;

/** {@code djplus(…)}: the fewest tests that meet the stop condition, and then the fewest edges. */
public final class DJPlus extends PlannedPath {
    /**
     * A generator that plans at the machine's first step.
     *
     * @param stopCondition what the suite must cover
     */
    public DJPlus(StopCondition stopCondition) {
        super(stopCondition);
    }
}
