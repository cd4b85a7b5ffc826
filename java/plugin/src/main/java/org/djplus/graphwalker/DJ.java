package org.djplus.graphwalker;

import org.graphwalker.core.condition.StopCondition;

/**
 * {@code dj(…)}: the fewest tests that meet the stop condition, by the published DJ method. With a percentage, or
 * guards that leave a choice, it runs on the requirements that djplus has chosen.
 */
public final class DJ extends PlannedPath {
    /**
     * A generator that plans at the machine's first step.
     *
     * @param stopCondition what the suite must cover
     */
    public DJ(StopCondition stopCondition) {
        super(stopCondition);
    }
}
